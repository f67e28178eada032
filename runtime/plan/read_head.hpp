#pragma once

#include "runtime/plan/lines.hpp"

namespace sparqal::runtime {

/// Reads all that stands before the first step. Refuses a plan that needs a newer runner.
Plan read_head(Lines& lines);

}  // namespace sparqal::runtime
