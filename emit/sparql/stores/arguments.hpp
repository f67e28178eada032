#pragma once

#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {

/// What must hold for a function to have a value. For any other expression, nothing.
std::vector<Expression> argument_tests(Expression call, const Variables& known);

/// Makes each call depend on those tests, unless the store is trusted with that function.
void guard_arguments(Adaptation& adaptation, const Names& trusted);

}  // namespace sparqal::emit
