// Graphs as tables. A table has a column for each place of a triple that its templates do not fix:
//
//     g <- CONSTRUCT { ?a :link ?b } { P }     ==>     g <- SELECT DISTINCT (?a AS ?subject)
//                                                                           (?b AS ?object) { P }
#pragma once

#include <array>

#include "compiler/analysis/disjoint_sets.hpp"
#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

class GraphTables {
 public:
  explicit GraphTables(const Block& block);

  [[nodiscard]] bool has_fixed_predicates() const;
  [[nodiscard]] bool is_graph(const std::string& table) const { return places_.contains(table); }
  [[nodiscard]] Columns columns(const std::string& table) const;

  /// The matches of a triple with a single step, in the table of a graph.
  [[nodiscard]] Element matches(const std::string& table, const Triple& pattern) const;

  /// The rows that one triple of a template makes of these solutions. `known` is their shape.
  [[nodiscard]] Group rows(const std::string& table, const Triple& made, Group solutions,
                           const Shape& known) const;

 private:
  /// For subject, predicate and object, the one term that stands there, if there is only one.
  using Places = std::array<std::optional<Term>, 3>;

  std::map<std::string, Places> places_;
};

}  // namespace sparqal
