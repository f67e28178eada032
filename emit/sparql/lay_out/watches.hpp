// Looks at tables: for the user, and for the runner to tell a loop that goes in circles.
#pragma once

#include "compiler/algebra.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// Shows the variables that the options name, after each round. Call it before the passes, which
/// then take each look as one more use.
void show_variables(Block& block, const Options& options);

/// Counts the rows after each assignment.
void count_rows(Block& block);

/// Ends each deterministic loop with a look at what a round leaves to the next. A loop whose tables
/// only gain cannot come back to a state, and gets none.
void watch_states(Algebra& algebra);

}  // namespace sparqal
