#pragma once

#include "compiler/analysis/values.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// The test that the data bears out the assumptions: it looks for a triple that does not.
Ask assumptions_hold(const Assumptions& assumptions);

}  // namespace sparqal
