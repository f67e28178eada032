// Patterns over scratch graphs, as patterns over their tables.
#pragma once

#include "compiler/expand/graphs/graph_tables.hpp"

namespace sparqal {

class GraphReader {
 public:
  GraphReader(const GraphTables& tables, NameSupply& table_names)
      : tables_(tables), table_names_(table_names) {}

  /// Takes a query that `normalise` has seen. A path such as `:p+` needs a loop, which goes into
  /// `before` with this span.
  void convert(Query& query, Block& before, Span span);

 private:
  /// The graphs whose merge is the active graph. Empty where the store's own will do.
  using Merge = std::vector<Term>;

  template <class Node>
  void convert_inside(Node& node, const Merge& active);
  Group matches(const Triple& triple, const Merge& active);
  Element step_matches(const Triple& triple, const Merge& active);
  Element negated_matches(const Triple& triple, const Merge& active);
  Element repeated_matches(const Triple& triple, const Merge& active);
  Read closure_of(const Path& step, const Merge& active, bool repeats);

  const GraphTables& tables_;
  NameSupply& table_names_;
  NameSupply names_;
  Block* before_ = nullptr;
  Span span_;
};

}  // namespace sparqal
