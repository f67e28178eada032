// An assignment whose rows reach neither the result nor a loop's test is not run:
//
//     a <- P;  b <- Q;  RETURN(b)     ==>     b <- Q;  RETURN(b)
//
// A loop with a test stays even so: if it never ends, the user should hear of it. So does an
// assignment that may refuse its data.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/optimise/passes.hpp"

namespace sparqal {
namespace {

Names live_tables(const Block& block) {
  std::map<std::string, Names> inputs;
  std::vector<std::string> pending;
  const auto need = [&](const Read& read) { pending.push_back(read.table); };
  each<Statement>(block, [&](const Statement& statement) {
    if (const auto* assign = as<Assign>(statement)) {
      inputs[assign->table].merge(count_reads(*assign).tables());
      if (may_refuse(statement)) pending.push_back(assign->table);
    } else if (const auto* loop = as<Loop>(statement)) {
      each<Read>(loop->until, need);
    } else {
      each_own_query(statement, [&](const Query& query) { each<Read>(query, need); });
    }
  });
  Names live;
  while (!pending.empty()) {
    const std::string table = pending.back();
    pending.pop_back();
    if (live.insert(table).second)
      pending.insert(pending.end(), inputs[table].begin(), inputs[table].end());
  }
  return live;
}

}  // namespace

void remove_dead_assignments(Algebra& algebra, Context& context) {
  separate_lifetimes(algebra.body);
  const Names live = live_tables(algebra.body);
  each_block(algebra.body, [&](Block& block) {
    std::erase_if(block, [&](const Statement& statement) {
      if (const auto* loop = as<Loop>(statement)) {
        return loop->body.empty() && std::holds_alternative<Times>(loop->until);
      }
      if (const auto* branch = as<Branch>(statement))
        return branch->then.empty() && branch->otherwise.empty();
      const auto* assign = as<Assign>(statement);
      if (assign == nullptr || live.contains(assign->table)) return false;
      context.changed(statement.span,
                      fmt::format("`{}` is not computed: nothing needs it", assign->table));
      return true;
    });
  });
}

}  // namespace sparqal
