#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// Removes the nesting that a query does not need. Passes call it on what they have put together.
void simplify(Query& query, const Shapes& shapes);

}  // namespace sparqal
