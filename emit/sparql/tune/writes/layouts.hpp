#pragma once

#include "emit/sparql/context.hpp"

namespace sparqal::emit {

/// Whether `layouts` would leave a table of this shape with a node for each row.
bool needs_row_nodes(const Shape& shape, const Columns& columns, bool is_in_loop,
                     const SparqlContext& context);

}  // namespace sparqal::emit
