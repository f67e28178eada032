// On a store where writing costs more than computing, a best value per key takes several steps
// before it is stored. With `best` for the least or greatest value of each key:
//
//     step(x_new)     ==>     step(best(x_new UNION step(best(x_new UNION step(x_new)))))
//
// Safe if the steps are monotone and only the fixpoint is seen: each value on the way is one that a
// later round would have offered. `--no-pass fuse-rounds` turns it off.
#pragma once

#include "compiler/optimise/incremental/accumulating_loop.hpp"

namespace sparqal {

/// How many steps are taken for each time that the table is written.
struct Strides {
  int at_start = 0;
  int in_round = 1;
};

Strides strides_of(const AccumulatingLoop& growing, const Site& site, const Options& options);

/// The best of the rows, and of what up to `steps` steps derive from them.
Query look_ahead(const Query& rows, const AccumulatingLoop& growing, int steps);

}  // namespace sparqal
