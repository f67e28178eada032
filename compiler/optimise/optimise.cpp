#include "compiler/optimise/optimise.hpp"

#include <array>

#include "compiler/optimise/passes.hpp"

namespace sparqal {
namespace {

using Tables = Abilities::Tables;

struct Pass {
  std::string_view name;
  void (*run)(Algebra&, Context&);
  Tables needs = Tables::Stored;
  std::string_view other_half;  ///< It has two names, and runs if either is on.
};

constexpr auto kPasses = std::to_array<Pass>({
    // What is dead must go first: it would count as a second use.
    {"dead-assignments", remove_dead_assignments, Tables::Fetched},
    {"simplify", simplify_queries, Tables::Fetched},
    {"dead-columns", remove_dead_columns},
    {"read-in-place", read_in_place, Tables::BesideData},
    {"inline", inline_single_uses},
    {"normal-form", bring_to_normal_form},
    {"share", share_repeated_parts},

    // Once a test is a FIXPOINT, the variables that served it are dead or used once.
    {"fixpoint-tests", recognise_fixpoint_tests},
    {"dead-assignments", remove_dead_assignments},
    {"inline", inline_single_uses},

    // After inlining, so that a step is one query; before the next two, which need invariant
    // inputs.
    {"hoist", hoist_invariants},
    {"flatten", flatten_loops},
    {"demand", compute_on_demand},
    {kSemiNaivePass, derive_changes, Tables::Stored, kChangesOnlyPass},
    {"rotate", rotate_loops, Tables::BesideData},

    // Those three leave first values that are used once.
    {"dead-assignments", remove_dead_assignments},
    {"inline", inline_single_uses},

    // Last: the passes above see more in an assignment that replaces.
    {kInPlacePass, change_in_place},
});

}  // namespace

void optimise(Algebra& algebra, Context& context) {
  const Abilities& back_end = context.options.back_end;
  const bool has_loop = contains<Loop>(algebra.body);
  if (!back_end.has_loops && contains<Statement>(algebra.body, kIs<Loop, Branch>)) return;
  context.optimises = context.options.optimise && has_tables(algebra.body);
  context.may_assume = context.may_branch && has_loop && back_end.tables == Tables::BesideData &&
                       context.is_on(kAssumePass);

  for (const Pass& pass : kPasses) {
    const bool is_on =
        context.is_on(pass.name) || (!pass.other_half.empty() && context.is_on(pass.other_half));
    if (back_end.tables < pass.needs || !is_on) continue;
    context.pass = pass.name;
    pass.run(algebra, context);
    context.record(pass.name, algebra);
  }
}

std::vector<std::string> optimising_passes() {
  std::vector<std::string> names;
  for (const Pass& pass : kPasses) {
    names.emplace_back(pass.name);
    if (!pass.other_half.empty()) names.emplace_back(pass.other_half);
  }
  return names;
}

}  // namespace sparqal
