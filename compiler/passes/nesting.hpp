// Whether a round's query can be nested in the next one's. Virtuoso evaluates a sub-select once if
// it can start a join with it. Anywhere else, it may evaluate the earlier rounds for each row.
#pragma once

#include "compiler/analysis/shape.hpp"

namespace sparqal {

/// Whether each read of the table can start its join, after at most some operands of one row, and
/// there is no `IF`, which Virtuoso may get wrong among nested aggregates.
bool can_nest_rounds(const Group& round, const std::string& table, const Shapes& shapes);

/// Joins the table in where it is only optional so that a missing number counts as 0:
///
///     ?v a :Vertex  OPTIONAL { QVALUES(x) }  BIND(COALESCE(?n, 0) ...)
///
/// The OPTIONAL becomes the sum, for each `?v`, of the table's `?n` and of a 0 for each vertex.
void pad_with_zeros(Query& query, const std::string& table, const Shapes& shapes);

}  // namespace sparqal
