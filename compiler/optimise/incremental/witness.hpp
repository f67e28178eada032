// FIXPOINT takes one table, so a loop that waits for several tests their union:
//
//     DO ( ...;  all <- x UNION y ) UNTIL (FIXPOINT(all))
//
// If `x` and `y` only grow, it changes exactly when one of them gains, and need not be stored.
#pragma once

#include "compiler/optimise/incremental/accumulating_loop.hpp"

namespace sparqal {

/// The tables whose union the assignment is, if the loop tests it, it starts empty, no two of them
/// can give the same row, and the round before leaves nothing else to the next. Otherwise none.
Names witnessed_tables(const Site& site, const Shapes& shapes);

}  // namespace sparqal
