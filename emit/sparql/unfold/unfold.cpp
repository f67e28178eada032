#include "emit/sparql/unfold/unfold.hpp"

#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void unfold_operators(Block& block, bool sorts, std::optional<Splitting> splitting) {
  if (!has_operator(block)) return;
  expand_each_query(block, unfold_path_search);
  each_query(block, normalise);
  if (sorts) {
    expand_each_query(block, sort_windows);
    expand_each_query(block, sort_ordered_aggregates);
    return;
  }
  const auto windows = [&](Query& query, Expansion& expansion) {
    join_windows(query, expansion, splitting);
  };
  // A window may be an ARRAY, and an ARRAY numbers its elements with a window.
  expand_each_query(block, windows);
  expand_each_query(block, [&](Query& query, Expansion& expansion) {
    join_ordered_aggregates(query, expansion, splitting && splitting->groups_pieces);
  });
  expand_each_query(block, windows);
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
  // Jena finds a piece's partner by one column, and so goes through the whole list for each piece.
  return Splitting{.most_joined = is_off(kSmallPartitionsPass) ? 1 : kMostJoined,
                   .groups_pieces = sparql.store().lookup == StoreTraits::Lookup::ScansSubjects};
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
