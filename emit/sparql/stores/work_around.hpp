// Rewrites that make a query mean, on one store, what the standard says. Each has a name by which
// `--no-pass` turns it off, and a test that fails without it. docs/stores.md shows the faults.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/analysis/shape/shape.hpp"
#include "emit/sparql/stores/calls.hpp"

namespace sparqal::emit {

struct SparqlContext;

/// A query that is about to be adapted, still with its QVALUES.
struct Adaptation {
  Query& query;
  const Shapes& shapes;
  Span span;
  bool is_fetched;  ///< Its rows go to the runner, not into a graph.
  bool tables_are_values;
  SparqlContext& context;
  NameSupply names{mentioned(query)};

  /// For a shape that no rewrite corrects. A place of length 0 stands for the statement.
  void refuse(Span place, std::string_view shape, std::string hint) const;

  /// Calls `f` with each expression, innermost first, and with what is known of its variables.
  void each_expression(const std::function<void(Expression&, const Variables&)>& f) const;
  /// The same, but only with whole expressions, not with their parts. A condition is that of a
  /// FILTER or of HAVING.
  void each_whole_expression(
      const std::function<void(Expression&, const Variables&, bool is_condition)>& f) const;
};

struct WorkAround {
  std::string_view name;
  void (*apply)(Adaptation&);
};

/// Ends the name of a column that holds the full text of another's numbers.
inline constexpr std::string_view kExactSuffix = "_sparqal_text";

/// Builds the group anew. `add` gets the elements one by one, but for the filters, which apply to
/// the whole group and so come last.
void rebuild(Group& group, const std::function<void(Group& so_far, Element)>& add);

/// Whether the value is a string with no language tag, as a test for the store.
Expression is_string(const Expression& value);

/// Gives each `IRI()` that may get a relative reference the absolute one instead.
void resolve_iris_by(Adaptation& adaptation,
                     Expression (*resolved)(const Expression& text, const std::string& base));

// Those that several stores need.
void group_only_variables(Adaptation& adaptation);
void fail_on_missing_values(Adaptation& adaptation);
void sort_strings_first(Adaptation& adaptation);
void isolate_values(Adaptation& adaptation);
void compare_repeated_variables(Adaptation& adaptation);
void match_merged_graphs_once(Adaptation& adaptation);

}  // namespace sparqal::emit
