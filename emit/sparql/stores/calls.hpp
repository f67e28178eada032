// What the rewrites of expressions ask of a call.
#pragma once

#include <span>

#include "compiler/syntax/names.hpp"

namespace sparqal::emit {

/// Of a call or an aggregate. Anything else has none.
std::span<Expression> arguments_of(Expression& expression);

/// The aggregates of the query itself, and not of its sub-selects.
std::vector<Aggregate*> aggregates_of(Query& select);

/// Whether it calls one of these operators or functions.
bool is_call(const Expression& expression, const Names& names);

/// Whether it is a call that the user wrote. Those that the compiler makes need less correcting.
bool is_written(const Expression& expression);

bool gives_boolean(const Expression& expression);

}  // namespace sparqal::emit
