#include "emit/sparql/unfold/unfold.hpp"

#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void unfold_operators(Block& block, bool sorts, std::optional<Splitting> splitting) {
  if (!has_operator(block)) return;
  const auto expand = [&](void (*step)(Query&, Expansion&, std::optional<Splitting>)) {
    expand_each_query(
        block, [&](Query& query, Expansion& expansion) { step(query, expansion, splitting); });
  };
  expand(unfold_path_search);
  each_query(block, normalise);
  if (sorts) {
    for (const auto step : {sort_windows, sort_ordered_aggregates}) expand_each_query(block, step);
  } else {
    // A window may be an ARRAY, and an ARRAY numbers its elements with a window.
    for (const auto step : {join_windows, join_ordered_aggregates, join_windows}) expand(step);
  }
}

bool may_sort(const Options& options, const SparqlOptions& sparql) {
  return sparql.store().sorts && !options.disabled_passes.contains(std::string(kSortingPass));
}

std::optional<Splitting> splitting_for(const Options& options, const SparqlOptions& sparql) {
  // Below this, the rows that splitting writes cost more than the pairs that it saves.
  constexpr std::uint64_t kMostJoined = 200;
  const auto is_off = [&](std::string_view pass) {
    return options.disabled_passes.contains(std::string(pass));
  };
  if (!options.has_runner || !options.optimise || is_off(kPivotsPass) || sparql.unroll ||
      sparql.strategy == Strategy::Values || may_sort(options, sparql)) {
    return std::nullopt;
  }
  return Splitting{
      .most_joined = is_off(kSmallPartitionsPass) ? 1 : kMostJoined,
      .looks_up_one_column = sparql.store().lookup == StoreTraits::Lookup::ScansSubjects};
}

bool unfold(Algebra& algebra, SparqlContext& context) {
  Block& block = algebra.body;
  const Options& options = context.options;
  const bool has_operators = has_operator(block);
  if (has_operators) {
    const TableCounts own = count_assignments(block);
    unfold_operators(block, may_sort(options, context.sparql),
                     splitting_for(options, context.sparql));
    check_shown(block, options);
    show_tables(block, [&](const auto& table) { return own[table] == 0 && options.shows(table); });
    lower_again(block, options);
  }
  const bool unrolls = context.sparql.unroll && contains<Statement>(block, kIs<Loop, Branch>);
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
