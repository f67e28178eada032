// In the table algebra FIXPOINT takes one table, so a loop that waits for several tests their
// union:
//
//     DO ( ...;  all <- x UNION y ) UNTIL (FIXPOINT(all))
//
// If `x` and `y` only grow or shrink, it changes exactly when one of them does, and is not stored.
#pragma once

#include "compiler/optimise/incremental/accumulating_loop.hpp"

namespace sparqal {

/// The tables whose union the assignment is, if the loop tests it, and no two of them can give the
/// same row. It must start as their union too, or start empty where a round leaves nothing else to
/// the next. Otherwise none.
Names witnessed_tables(const Site& site, const Shapes& shapes);

}  // namespace sparqal
