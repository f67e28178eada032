#include <array>

#include "compiler/optimise/passes.hpp"
#include "emit/sparql/stages.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

struct TuningPass {
  /// Under which strategies it runs.
  enum Strategies : unsigned {
    kUpdates = 1U << static_cast<unsigned>(Strategy::Updates),
    kValues = 1U << static_cast<unsigned>(Strategy::Values),
    kRemote = 1U << static_cast<unsigned>(Strategy::Remote),
    kInStore = kUpdates | kRemote,
    kEvery = kInStore | kValues,
  };

  std::string_view name;
  void (*run)(Algebra&, SparqlContext&);
  Strategies strategies = kInStore;
  /// The strategy needs it, so it runs at -O0 too.
  bool is_needed = false;
};

template <void (*pass)(Algebra&, Context&)>
void once_more(Algebra& algebra, SparqlContext& context) {
  pass(algebra, context);
}

constexpr auto kTuningPasses = std::to_array<TuningPass>({
    {"recompute", recompute_wide_tables, TuningPass::kUpdates},
    {"fuse-rounds", fuse_rounds, TuningPass::kUpdates},
    {"dead-columns", once_more<remove_dead_columns>},

    // The next three rely on the order that this one gives.
    {"join-order", order_joins, TuningPass::kEvery},
    {"simplify", once_more<simplify_queries>, TuningPass::kEvery},
    {"distinct-first", put_distinct_first},
    {"compute-early", compute_early},
    {"promote-constants", promote_constants},

    // The passes above would put steps and pieces together again.
    {kStepsPass, break_into_steps, TuningPass::kEvery, true},
    {"pieces", write_in_pieces, TuningPass::kUpdates, true},

    // No pass above knows of slices, or of tables that the runner holds.
    {"batches", slice_into_batches, TuningPass::kValues, true},
    {"remote-data", fetch_remote_data, TuningPass::kRemote, true},

    // No pass above knows of swaps. Tables that are swapped must share a layout.
    {"alternate", alternate_graphs},
    {kLayoutsPass, choose_compact_layouts},
    {"early-drops", drop_after_last_use, TuningPass::kUpdates},
});

}  // namespace

void tune(Algebra& algebra, SparqlContext& context) {
  const Options& options = context.options;
  const unsigned strategy = 1U << static_cast<unsigned>(context.sparql.strategy);
  assume_no_gaps(algebra, context);
  for (const TuningPass& pass : kTuningPasses) {
    // A source with no tables is left as it is, but for an order that counts can give it.
    const bool orders_query = pass.run == order_joins && options.optimise && options.has_runner &&
                              context.sparql.store().joins_as_written &&
                              !contains<Assign>(algebra.body) &&
                              !options.disabled_passes.contains("join-order");
    if ((pass.strategies & strategy) == 0 ||
        !(pass.is_needed || orders_query || context.is_on(pass.name)))
      continue;
    context.pass = pass.name;
    pass.run(algebra, context);
    context.record(pass.name, algebra);
  }
}

std::vector<std::string> tuning_passes() {
  std::vector<std::string> names(kTuningPasses.size());
  std::ranges::transform(kTuningPasses, names.begin(), &TuningPass::name);
  return names;
}

}  // namespace sparqal::emit
