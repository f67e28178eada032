// The steps of `unfold`. Their files say how they work.
#pragma once

#include "emit/sparql/options.hpp"
#include "emit/unfold/unfold.hpp"

namespace sparqal::emit {

/// The name by which `--no-pass` has joins do what a store would do by sorting.
inline constexpr std::string_view kSortingPass = "sorting";

/// With this turned off, a window joins each row with its whole partition, however large that is.
inline constexpr std::string_view kPivotsPass = "pivots";
/// With this turned off, small partitions are split too, so that tests need little data.
inline constexpr std::string_view kSmallPartitionsPass = "small-partitions";

/// The column that marks the answer of an unrolled plan that had too few rounds.
inline constexpr const char* kUnfinishedColumn = "sparqal_unfinished";

/// Rewrites each operator to assignments and loops or, with `sorts`, to calls of the sorting
/// extension where it has one.
void unfold_operators(Block& block, bool sorts, std::optional<Splitting> splitting = std::nullopt);

/// Whether windows and ordered aggregates are computed by sorting.
bool may_sort(const Options& options, const SparqlOptions& sparql);

/// None where the plan must be the plain one, or the store sorts.
std::optional<Splitting> splitting_for(const Options& options, const SparqlOptions& sparql);

/// These two take the place of `join_windows` and `join_ordered_aggregates`, where the store sorts.
void sort_windows(Query& query, Expansion& expansion);
void sort_ordered_aggregates(Query& query, Expansion& expansion);

/// The graph updates, with those that serve only large partitions under a test that there are any.
Block skip_idle_updates(Block block, const Options& options, const SparqlOptions& sparql);

/// Replaces each loop by `rounds` copies of its body. Needs the snapshots.
void unroll(Block& block, std::uint64_t rounds);

}  // namespace sparqal::emit
