// How much of a table a round is likely to change. This decides what pays, and never what is safe.
#pragma once

#include "compiler/optimise/incremental/accumulating_loop.hpp"

namespace sparqal {

/// Whether most rows are likely to stay from round to round: the query can pass a row of the table
/// on as it is, or the loop runs until the table stays and no sum feeds it.
bool is_lasting(const Site& site);

/// Whether it is likely to have the few rows that one round deals with: it selects some, and the
/// loop ends when there are none, or another table takes them in or gives them up.
bool is_passing(const Site& site);

}  // namespace sparqal
