// Rewrites that make a query mean, on one store, what the standard says. Each has a name by which
// `--no-pass` turns it off, and a test that fails without it. docs/stores.md shows the faults.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/analysis/shape.hpp"
#include "compiler/diagnostic.hpp"

namespace sparqal::emit {

/// A query that is about to be adapted, still with its QVALUES.
struct Adaptation {
  Query& query;
  const Shapes& shapes;
  Span span;
  bool is_fetched;  ///< Its rows go to the runner, not into a graph.
  bool tables_are_values;
  std::vector<Diagnostic>& warnings;
  NameSupply names{mentioned(query)};

  /// For a fault that no rewrite can correct. A place of length 0 stands for the statement.
  void warn(Span place, std::string message, std::string hint = "") const;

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

/// For stores that put a graph's name into each triple, and so lose it where there is none.
void warn_of_lost_graphs(const Adaptation& adaptation, std::string_view store);

/// Builds the group anew. `add` gets the elements one by one, but for the filters, which apply to
/// the whole group and so come last.
void rebuild(Group& group, const std::function<void(Group& so_far, Element)>& add);

/// Whether the value is a string with no language tag, as a test for the store.
Expression is_string(const Expression& value);

void keep_exists_private(Adaptation& adaptation);

namespace fuseki {
void warn_of_faults(Adaptation& adaptation);
void delay_inner_joins(Adaptation& adaptation);
}  // namespace fuseki

namespace virtuoso {
/// A LIMIT that only keeps a sub-select whole: more rows than one request can store or send.
inline constexpr std::uint64_t kNoLimit = 2'147'483'647;

void warn_of_faults(Adaptation& adaptation);
void compare_unbound_joins(Adaptation& adaptation);
void spell_out_minus(Adaptation& adaptation);
void skip_literal_subjects(Adaptation& adaptation);
void merge_computed_strings(Adaptation& adaptation);
void isolate_values(Adaptation& adaptation);
void give_exists_a_row(Adaptation& adaptation);
void keep_slices_optional(Adaptation& adaptation);
void keep_same_term_filters(Adaptation& adaptation);
void compare_repeated_variables(Adaptation& adaptation);
void match_repeated_paths_once(Adaptation& adaptation);
void guard_tests(Adaptation& adaptation);
void correct_string_searches(Adaptation& adaptation);
void group_unions_whole(Adaptation& adaptation);
void sum_distinct_rows(Adaptation& adaptation);
void fence_large_expressions(Adaptation& adaptation);
void fence_tested_aggregates(Adaptation& adaptation);
void fence_conditional_aggregates(Adaptation& adaptation);
void divide_exactly(Adaptation& adaptation);
void fail_on_non_numbers(Adaptation& adaptation);
void fail_on_missing_values(Adaptation& adaptation);
void sum_nothing_to_zero(Adaptation& adaptation);
void find_extremes_by_text(Adaptation& adaptation);
void order_strings_as_text(Adaptation& adaptation);
void bind_group_aliases(Adaptation& adaptation);
void keep_grouped_iris(Adaptation& adaptation);
void type_booleans(Adaptation& adaptation);
void draw_for_each_row(Adaptation& adaptation);
void fetch_doubles_as_text(Adaptation& adaptation);
}  // namespace virtuoso

namespace oxigraph {
void warn_of_faults(Adaptation& adaptation);
void round_decimals(Adaptation& adaptation);
void count_every_alternative(Adaptation& adaptation);
}  // namespace oxigraph

}  // namespace sparqal::emit
