// From a query for one key to a query for all keys at once.
#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// `query` is meant for a table `keys` that has one row. The result takes any number, and gives the
/// rows of all their answers. Nothing if that cannot be shown to be the same.
std::optional<Query> for_all_keys(Query query, const Read& keys, const Shapes& shapes);

}  // namespace sparqal
