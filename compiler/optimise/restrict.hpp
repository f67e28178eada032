// Evaluating a query for some keys alone.
#pragma once

#include <functional>

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// Gives a table that has at least those rows of the read that match the keys, if it has a smaller
/// one than the read's own.
using Narrower = std::function<std::optional<std::string>(const Read& rows, const Read& keys)>;

/// The rows of the query that match a row of `keys`, a set whose columns the query always binds.
/// The keys are joined in as far down as they go, so that nothing is grouped for other keys.
Query restricted(const Query& query, const Read& keys, const Shapes& shapes,
                 const Narrower& narrow = nullptr);

}  // namespace sparqal
