// What the rewrites of expressions for Virtuoso ask of a call.
#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal::emit::virtuoso {

/// Whether it calls one of these operators or functions.
bool is_call(const Expression& expression, const Names& names);

/// Whether it is a call that the user wrote. Those that the compiler makes need less correcting.
bool is_written(const Expression& expression);

bool gives_boolean(const Expression& expression);

}  // namespace sparqal::emit::virtuoso
