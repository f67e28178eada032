#pragma once

#include "compiler/analysis/shape/values.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// The test that looks for a triple that is not as assumed.
Ask assumptions_hold(const Assumptions& assumptions);

}  // namespace sparqal
