//     LET x = (Q);  ...  QVALUES(x)     ==>     { Q }
//
// Q must be deterministic, and neither `x` nor what Q reads may be assigned on the way to the read.
// The assignment goes once no read is left that could see it.

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/substitute.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

/// The reads among the `later` statements that the helper's query may replace.
std::vector<Element*> replaceable_reads(const Assign& helper, std::span<Statement> later) {
  std::vector<Element*> found;
  for (Statement& statement : later) {
    const TableCounts assigned = count_assignments(statement);
    const bool is_last = assigned[helper.table] > 0 || reads_any(helper, assigned);
    // In a loop, an assignment also comes before the reads of the next round.
    if (is_last && is<Loop>(statement)) break;
    for (Query* query : open_queries(statement)) {
      walk_scopes(*query, [&](Element& element, const Scope& scope) {
        const Read* rows = as<Read>(element);
        if (rows != nullptr && rows->table == helper.table && scope.is_independent())
          found.push_back(&element);
        return true;
      });
    }
    if (is_last) break;
  }
  return found;
}

bool is_read(const Assign* assign, Block& body) {
  return std::ranges::any_of(trace_flow(body),
                             [&](const Use& use) { return has(use.from, assign); });
}

}  // namespace

Offers remove_helper(Draft& draft) {
  Offers offers;
  Block& body = draft.procedure.body;
  const std::vector<Query*> open = draft.queries();
  each_block(body, [&](Block& block) {
    for (auto at = block.begin(); at != block.end(); ++at) {
      const Assign* helper = as<Assign>(*at);
      if (helper == nullptr || !has(open, &helper->query) || reads(*helper, helper->table) ||
          !is_deterministic(helper->query, draft.shapes))
        continue;
      const std::vector<Element*> uses = replaceable_reads(*helper, {at + 1, block.end()});
      if (uses.empty()) continue;
      offers.emplace_back([&body, &block, at, helper, uses] {
        for (Element* use : uses) *use = {as_sub_select(helper->query, *as<Read>(*use))};
        if (!is_read(helper, body)) block.erase(at);
      });
    }
  });
  return offers;
}

}  // namespace sparqal::reword
