// Looks at tables: to count their rows, and for the runner to tell a loop that goes in circles.
#pragma once

#include "compiler/algebra.hpp"

namespace sparqal::emit {

/// Counts the rows after each assignment.
void count_rows(Block& block);

/// Ends each deterministic loop with a look at what a round leaves to the next. A loop whose tables
/// only gain cannot come back to a state, and gets none.
void watch_states(Algebra& algebra);

}  // namespace sparqal::emit
