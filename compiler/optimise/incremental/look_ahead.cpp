#include "compiler/optimise/incremental/look_ahead.hpp"

#include "compiler/analysis/changes.hpp"
#include "compiler/optimise/incremental/nesting.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// Whether the table gets its first rows from the data, and so is likely to have many.
bool starts_from_data(const Site& site) {
  const std::span before(site.block.data(), site.loop_index);
  return std::ranges::any_of(before, [&](const Statement& statement) {
    const Assign* assign = as<Assign>(statement);
    return assign != nullptr && assign->table == site.assign().table && contains<Triple>(*assign);
  });
}

}  // namespace

Strides strides_of(const AccumulatingLoop& growing, const Site& site, const Options& options) {
  const Head& head = growing.head;
  const auto can_nest = [&](const Step& step) {
    return !step.needs_key && growing.is_deterministic && is_monotone(step, head) &&
           can_nest_rounds(step.pattern, head.table);
  };
  // A set writes each row once anyway, and only least numbers are trusted in a sub-select.
  if (!options.back_end.writing_dominates || options.disabled_passes.contains("fuse-rounds") ||
      growing.best_kind != kNumber || site.loop().body.size() != 1 ||
      !site.runs_to_its_fixpoint() || !std::ranges::all_of(growing.steps, can_nest)) {
    return {};
  }
  // Each branch has its own copy of the steps before it.
  switch (growing.steps.size()) {
    case 1: return {.at_start = starts_from_data(site) ? 3 : 0, .in_round = 3};
    case 2: return {.in_round = 2};
    default: return {};
  }
}

Query look_ahead(const Query& rows, const AccumulatingLoop& growing, int steps) {
  if (steps == 0) return rows;
  const Head& head = growing.head;
  std::vector<Group> branches{group_of(head.rows_of(head.table))};
  for (const Step& step : growing.steps) branches.push_back(step.pattern);
  for (Group& branch : branches) {
    const bool is_step = &branch != &branches.front();
    Query offers = select(head.variables(), std::move(branch));
    put_for_reads(offers, head.table, is_step ? look_ahead(rows, growing, steps - 1) : rows);
    branch = std::move(offers.where);
  }
  return head.combine(std::move(branches));
}

}  // namespace sparqal
