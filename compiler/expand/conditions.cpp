// A loop of the table algebra has one test, perhaps a most number of rounds, and exits:
//
//     DO ( ... ) UNTIL (FIXPOINT(a, b) OR EMPTY(c) OR TIMES 9)
//         ==>     all <- a UNION b;
//                 DO ( ...;  all <- a UNION b;  exit if c is empty ) UNTIL (FIXPOINT(all)), at most
//                 9

#include "compiler/analysis/flow.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/rewrite/differences.hpp"

namespace sparqal {
namespace {

Group rows_of(const Read& compared) {
  const std::string& name = compared.table;
  if (!name.starts_with('<')) return group_of(compared);
  return copy_of_graph(iri(name.substr(1, name.size() - 2))).where;
}

Query all_compared(const Fixpoint& fixpoint) {
  std::map<std::string, Group> patterns{{fixpoint.rows.table, rows_of(fixpoint.rows)}};
  for (const Read& other : fixpoint.others) patterns[other.table] = rows_of(other);
  return told_apart(patterns);
}

/// Gives what must run before the loop.
Block spell_out(Loop& loop, NameSupply& tables) {
  std::vector<Condition> conditions = std::exchange(loop.alternatives, {});
  conditions.insert(conditions.begin(), loop.until);
  const Span span = loop.until_span;
  std::optional<std::uint64_t> most_rounds;
  std::vector<Fixpoint> fixpoints;
  std::vector<Ask> asks;
  for (const Condition& condition : conditions) {
    match(
        condition, [&](const Fixpoint& fixpoint) { fixpoints.push_back(fixpoint); },
        [&](const Ask& test) { asks.push_back(test); },
        [&](const Times& times) {
          most_rounds = std::min(most_rounds.value_or(UINT64_MAX), count_of(times.count));
        });
  }
  if (fixpoints.empty() && asks.empty()) {
    if (conditions.size() > 1) loop.until = Times{integer(most_rounds.value_or(1))};
    return {};
  }
  loop.most_rounds = most_rounds;

  Block before;
  if (fixpoints.empty()) {
    loop.until = asks.front();
    asks.erase(asks.begin());
  } else if (fixpoints[0].others.empty()) {
    loop.until = fixpoints[0];
  } else {
    const Assign all{tables.fresh("all"), all_compared(fixpoints[0])};
    before.push_back({all, span});
    loop.body.push_back({all, span});
    loop.until = Fixpoint{read(all.table, columns_of(all.query))};
  }
  for (std::size_t i = 1; i < fixpoints.size(); ++i) {
    const Assign start{tables.fresh("start"), all_compared(fixpoints[i])};
    const Columns columns = columns_of(start.query);
    loop.body.insert(loop.body.begin(), {start, span});
    asks.push_back(is_empty(group_of(
        in_one_only(group_of(read(start.table, columns)), group_of(start.query), columns))));
  }
  for (Ask& test : asks) loop.body.push_back({Exit{std::move(test)}, span});
  return before;
}

}  // namespace

void expand_conditions(Block& block) {
  if (!contains<Loop>(block, [](const Loop& loop) { return !loop.alternatives.empty(); }) &&
      !contains<Fixpoint>(block, [](const Fixpoint& test) { return !test.others.empty(); }))
    return;
  // What is compared may be read before the loop.
  const Block starts = empty_starts(block);
  block.insert(block.begin(), starts.begin(), starts.end());
  NameSupply tables = table_names(block);
  each_block(block, [&](Block& statements) {
    for (Statement& statement : std::exchange(statements, {})) {
      if (Loop* loop = as<Loop>(statement))
        std::ranges::move(spell_out(*loop, tables), std::back_inserter(statements));
      statements.push_back(std::move(statement));
    }
  });
}

}  // namespace sparqal
