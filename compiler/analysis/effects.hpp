// Whether a query may be evaluated at another time, or on other duplicates, with the same answer.
#pragma once

#include "compiler/analysis/shape.hpp"

namespace sparqal {

/// Whether the same data always gives the same rows: no RAND, BNODE, UUID, NOW, SAMPLE, SERVICE,
/// GROUP_CONCAT or unknown function, and no LIMIT or OFFSET short of a total order.
bool is_deterministic(const Query& query, const Shapes& shapes);
bool is_deterministic(const Group& group, const Shapes& shapes);
/// Whether the same row always gives the same value, whatever the other rows are.
bool is_deterministic(const Expression& expression, const Shapes& shapes);

/// Whether the answer is the same however often each row of the WHERE clause occurs.
bool ignores_duplicates(const Query& query);

/// Whether the SELECT only projects and computes columns, row by row.
bool is_row_wise(const Query& query);

/// Whether rows of the WHERE clause that differ in this variable have no bearing on each other, so
/// that the query may be evaluated for some of its values alone.
bool keeps_apart(const Query& query, const std::string& name);

/// Whether the element is simply joined in, so that the order of such elements in a
/// group does not matter.
inline bool is_joined(const Element& element) {
  return !is<Optional, Minus, Filter, Bind>(element);
}

}  // namespace sparqal
