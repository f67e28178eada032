// A loop that joins up the pairs that it started with, until there are no more, may do so at either
// end: E∘x, x∘x and x∘E all reach the same fixpoint from E.
#pragma once

#include "compiler/optimise/incremental/accumulating_loop.hpp"

namespace sparqal {

/// If the loop computes the transitive closure of its first rows: a query that does so too, and
/// that keeps the values of `column` apart.
std::optional<Query> turned(const Assign& start, const Site& site, const std::string& column,
                            const Shapes& shapes);

}  // namespace sparqal
