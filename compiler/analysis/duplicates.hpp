// How the rows of an answer depend on each other, and on how often each row of the input occurs.
#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// Whether the answer is the same however often each row of the WHERE clause occurs.
bool ignores_duplicates(const Query& query);

/// Whether the SELECT only projects and computes columns, row by row.
bool is_row_wise(const Query& query);

/// Whether rows of the WHERE clause that differ in this variable have no bearing on each other, so
/// that the query may be evaluated for some of its values alone.
bool keeps_apart(const Query& query, const std::string& name);

/// Whether each row of the answer comes from one row of the WHERE clause, or from one group.
bool keeps_groups_apart(const Query& query);

/// For each of these columns that copies a variable which the WHERE clause always binds, also
/// through GROUP BY: that variable.
Renaming sources_of(const Query& query, const Names& columns, const Shapes& shapes);

/// The reads whose duplicates cannot show in the answer or, with `as_set`, in its set of rows.
std::set<const Read*> reads_blind_to_duplicates(const Query& query, bool as_set = false);

/// The tables whose duplicates cannot show in anything that the block does.
Names tables_blind_to_duplicates(const Block& block);

/// Whether the element is simply joined in, so that the order of such elements in a
/// group does not matter.
inline bool is_joined(const Element& element) {
  return !is<Optional, Minus, Filter, Bind>(element);
}

/// The variables that the element at `at` always binds, if it is joined in. Otherwise those that
/// the rows it works on always have.
Names bound_at(const Group& group, std::size_t at, const Shapes& shapes);

/// A query that gives the rows of one table, with all their columns.
struct Copy {
  std::string table;
  bool keeps_duplicates = true;
};
std::optional<Copy> as_copy(const Query& query, const Shapes& shapes);

}  // namespace sparqal
