// What a pattern takes from the query around it. A pass that moves a pattern, or puts one in the
// place of another, asks this.
#pragma once

#include <functional>

#include "compiler/syntax/query.hpp"

namespace sparqal {

struct Scope {
  /// Under EXISTS, wherever that stands: the row that is tested gives values to its variables, even
  /// inside a sub-select.
  bool is_correlated = false;
  bool is_optional = false;
  bool is_remote = false;           ///< Under SERVICE.
  std::optional<Term> graph;        ///< The name of the innermost GRAPH.
  bool has_graph_variable = false;  ///< Any GRAPH around it has a variable for its name.

  [[nodiscard]] bool matches_default_graph() const { return !graph && !is_remote; }
  /// Whether a sub-select here has the rows that it has as a query of its own.
  [[nodiscard]] bool is_independent() const { return !is_correlated && matches_default_graph(); }

  /// The scope of the groups directly in an element. Of a sub-select, that is its WHERE clause.
  [[nodiscard]] Scope inside(const Element& element) const;
};

/// Calls `enter` with each element of the query, outermost first, and skips its inside on `false`.
void walk_scopes(Query& query, const std::function<bool(Element&, const Scope&)>& enter);

/// Whether a statement's query keeps its meaning inside another, and others keep theirs inside it.
/// A dataset clause holds for a whole query. So does an operator: the columns that its query has
/// decide how ties fall, and a LIMIT on PATHS ends the search.
bool can_be_nested(const Query& query);

}  // namespace sparqal
