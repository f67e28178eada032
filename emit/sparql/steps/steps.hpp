// Some stores get a query wrong unless it is plain: joins and unions of triples and tables, on
// variables that are always bound. This pass computes any other part by itself, as a *step* into a
// table, and reads that table in its place.
#pragma once

#include "emit/sparql/context.hpp"

namespace sparqal::emit {

/// What the rewrites of one query share.
class Steps {
 public:
  /// The tables are assigned at the end of `before`. With none, steps stay in the query.
  Steps(const Query& query, const Statement& statement, Block* before, NameSupply& tables,
        Shapes& shapes, SparqlContext& context);

  /// What stands for these rows: a table that has them, or else a sub-select.
  Element stored(Query rows);
  Element stored(Group pattern);
  /// The rows of a SERVICE SILENT, from a request that may fail.
  Group attempted(const Service& service);

  /// What `first` reaches as `last`, and all that `step` leads to from there as `next`. Each row
  /// keeps the columns of its `start`.
  Read closure(Group first, Group step, const Columns& start, const Term& last, const Term& next);

  [[nodiscard]] bool has_loops() const { return has_tables() && !context_.sparql.unroll; }
  [[nodiscard]] bool has_tables() const { return before_ != nullptr; }
  /// Whether the pattern has the same rows in each place where it is read.
  [[nodiscard]] bool can_repeat(Group pattern) const;
  void refuse(std::string_view shape, std::string hint) const;
  Term fresh(const std::string& stem) { return variable(names.fresh(stem)); }

  const Shapes& shapes;
  const Distrust& distrusts;
  NameSupply names;

 private:
  Read assign(Assign step);

  Block* before_;
  NameSupply& tables_;
  Shapes& learner_;
  SparqlContext& context_;
  Dataset dataset_;
  std::string stem_;
  Span span_;
};

/// Leaves only triples inside `GRAPH ?g`, and if asked, inside a GRAPH with a constant name.
void put_graphs_on_triples(Query& query, bool with_constants, Steps& steps);

/// Adds tests of the data, for a store that stops walking at a literal and gets no loop for it.
void refuse_walks_to_literals(const Query& query, Span span, Block& before);

void make_plain(Query& query, Steps& steps);

}  // namespace sparqal::emit
