#include "compiler/optimise/optimise.hpp"

#include <array>

#include "compiler/optimise/passes.hpp"

namespace sparqal {
namespace {

constexpr auto kPipeline = std::to_array<Pass>({
    // What is dead must go first: it would count as a second use.
    {"dead-assignments", remove_dead_assignments, Pass::kAll},
    {"simplify", simplify_queries, Pass::kAll},
    {"dead-columns", remove_dead_columns},
    {"read-in-place", read_in_place, Pass::kUpdates},
    {"inline", inline_single_uses},
    // Once a test is a FIXPOINT, the variables that served it are dead or used once.
    {"fixpoint-tests", recognise_fixpoint_tests},
    {"dead-assignments", remove_dead_assignments},
    {"inline", inline_single_uses},
    // After inlining, so that a step is one query; before the next two, which need invariant
    // inputs.
    {"hoist", hoist_invariants},
    {"semi-naive", make_semi_naive},
    {"changes-only", write_changes_only},
    {"rotate", rotate_loops, Pass::kUpdates},
    // Those three leave first values that are used once.
    {"dead-assignments", remove_dead_assignments},
    {"inline", inline_single_uses},
    {"recompute", recompute_wide_tables, Pass::kUpdates},
    {"fuse-rounds", fuse_rounds, Pass::kUpdates},
    {"dead-columns", remove_dead_columns},
    // The next four rely on the order that this one gives.
    {"join-order", order_joins, Pass::kAll},
    {"simplify", simplify_queries, Pass::kAll},
    {"minus-as-probe", probe_instead_of_minus},
    {"distinct-first", put_distinct_first},
    {"compute-early", compute_early},
    {"promote-constants", promote_constants},
    // No pass above knows of slices, or of tables that the runner holds.
    {"batches", slice_into_batches, Pass::kValues, true},
    {"remote-data", fetch_remote_data, Pass::kRemote, true},
    // No pass above knows of swaps. Tables that are swapped must share a layout.
    {"alternate", alternate_graphs},
    {"layouts", choose_compact_layouts},
    {"early-drops", drop_after_last_use, Pass::kUpdates},
});

}  // namespace

std::span<const Pass> pipeline() { return kPipeline; }

void optimise(Algebra& algebra, Context& context,
              const std::function<void(std::string_view, const Algebra&)>& after_pass) {
  const Options& options = context.options;
  const bool optimises = options.optimise && contains<Assign>(algebra.body);
  const Pass::Scope scope = options.strategy == Strategy::Updates  ? Pass::kUpdates
                            : options.strategy == Strategy::Values ? Pass::kValues
                                                                   : Pass::kRemote;
  for (const Pass& pass : kPipeline) {
    context.pass = pass.name;
    const bool is_wanted = optimises && !options.disabled_passes.contains(context.pass);
    if ((pass.scope & scope) == 0 || !(is_wanted || pass.is_needed)) continue;
    pass.run(algebra, context);
    after_pass(pass.name, algebra);
  }
}

}  // namespace sparqal
