#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// Removes the nesting that a query does not need. Passes call it on what they have put together.
void simplify(Query& query, const Shapes& shapes);

/// The same for a pattern of which only these variables are seen.
Group simplified(Group pattern, const Columns& seen, const Shapes& shapes);

/// For comparing: its other variables are numbered in the order of their first mention.
Group with_canonical_names(Group pattern, const Columns& seen);

}  // namespace sparqal
