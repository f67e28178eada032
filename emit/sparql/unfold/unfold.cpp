#include "emit/sparql/unfold/unfold.hpp"

#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void unfold_operators(Block& block, bool sorts) {
  if (!has_operator(block)) return;
  expand_each_query(block, unfold_path_search);
  each_query(block, normalise);
  // A window may be an ARRAY, and with no sorting an ARRAY numbers its elements with a window.
  for (const auto step : sorts ? std::vector{sort_windows, sort_ordered_aggregates}
                               : std::vector{join_windows, join_ordered_aggregates, join_windows})
    expand_each_query(block, step);
}

bool may_sort(const Options& options, const SparqlOptions& sparql) {
  return sparql.store().sorts && !options.disabled_passes.contains(std::string(kSortingPass));
}

bool unfold(Algebra& algebra, SparqlContext& context) {
  Block& block = algebra.body;
  const Options& options = context.options;
  const bool has_operators = has_operator(block);
  if (has_operators) {
    const TableCounts own = count_assignments(block);
    unfold_operators(block, may_sort(options, context.sparql));
    check_shown(block, options);
    show_tables(block, [&](const auto& table) { return own[table] == 0 && options.shows(table); });
    lower_again(block, options);
  }
  const bool unrolls = context.sparql.unroll && contains<Loop>(block);
  if (unrolls) {
    take_snapshots(block, Snapshot::Copy);
    unroll(block, *context.sparql.unroll);
    separate_lifetimes(block);
  }
  if (!has_operators && !unrolls) return false;

  // What stopped a pass before may be gone now.
  for (Note& note : context.notes) note.is_outdated = !note.is_change;
  context.record("unfold", algebra);
  return true;
}

}  // namespace sparqal::emit
