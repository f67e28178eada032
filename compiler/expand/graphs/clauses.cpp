// Clauses of WITH RECURSIVE as assignments: the base of each, and one loop for those that read each
// other.

#include "compiler/analysis/flow.hpp"
#include "compiler/expand/graphs/recursion.hpp"
#include "compiler/expand/graphs/tabulator.hpp"
#include "compiler/syntax/rewrite/differences.hpp"

namespace sparqal {

void Tabulator::convert(Cycle& cycle, Block& block) {
  Names own;
  for (const Clause& clause : cycle) own.insert(clause.recursion.table);
  // What a path needs is computed before the loop, unless it depends on the graphs.
  Block round;
  for (Clause& clause : cycle) {
    for (Statement& helper : clause.helpers) {
      const bool is_own =
          contains<Read>(helper, [&](const Read& read) { return own.contains(read.table); });
      if (is_own) own.merge(count_assignments(helper).tables());
      (is_own ? round : block).push_back(std::move(helper));
    }
  }
  const std::uint64_t rounds = rounds_of(cycle);
  std::vector<Rule> rules;
  for (Clause& clause : cycle) {
    if (rounds == 0) need_fixpoint(clause.recursion.query, own);
    rules.push_back(assign_base(clause, own, block));
  }
  if (rules[0].steps.empty() || rounds == 1) return;

  if (rounds > 0) step_together(rules, block, round);
  else step_in_turn(rules, round);
  span_ = rules[0].span;
  Loop loop{std::move(round), Times{integer(rounds - 1)}, span_};
  if (rounds == 0) loop.until = Fixpoint{all_rows(rules, block, loop.body)};
  block.push_back({std::move(loop), span_});
}

Tabulator::Rule Tabulator::assign_base(Clause& clause, const Names& own, Block& block) {
  span_ = clause.span;
  Rule rule{clause.recursion.table, std::move(clause.recursion.query), {}, span_};
  std::vector<Group> base;
  for (Group& branch : branches_of(solutions_of_construct(rule.body), own)) {
    (reads_one_of(branch, own) ? rule.steps : base).push_back(std::move(branch));
  }
  Query first = set_of(rule.table,
                       instances_of_each(rule.table, rule.body, base, is_minting(rule.body), block),
                       rule.body.dataset);
  block.push_back({Assign{rule.table, std::move(first)}, span_});
  return rule;
}

void Tabulator::add_to(const Rule& rule, std::vector<Group> gains, Block& round) const {
  gains.insert(gains.begin(), rows_of(rule.table, rule.table));
  round.push_back(
      {Assign{rule.table, set_of(rule.table, std::move(gains), rule.body.dataset)}, rule.span});
}

void Tabulator::step_in_turn(const std::vector<Rule>& rules, Block& round) {
  for (const Rule& rule : rules) {
    span_ = rule.span;
    add_to(rule, instances_of_each(rule.table, rule.body, rule.steps, is_minting(rule.body), round),
           round);
  }
}

void Tabulator::step_together(std::vector<Rule>& rules, Block& before, Block& round) {
  const bool mints = std::ranges::any_of(rules, is_minting, &Rule::body);
  if (!mints && rules.size() == 1) return step_in_turn(rules, round);
  Changes last;
  for (const Rule& rule : std::span(rules).first(mints ? rules.size() : 0)) {
    const std::string name = names_.fresh(rule.table + "_last");
    last[rule.table] = {kGains, name};
    before.push_back(
        {Assign{name, set_of(rule.table, {rows_of(rule.table, rule.table)})}, rule.span});
  }
  Block additions;
  for (Rule& rule : rules) {
    span_ = rule.span;
    const std::string& table = rule.table;
    const bool has_new_nodes = is_minting(rule.body);
    if (has_new_nodes) {
      for (Group& step : rule.steps) keep_to_gains(step, last);
    }
    Query gains =
        set_of(table, instances_of_each(table, rule.body, rule.steps, has_new_nodes, round),
               rule.body.dataset);
    if (mints && rules.size() > 1)
      gains.where = group_of(std::move(gains.where), Minus{rows_of(table, table)});
    // The steps of the later clauses still need the gains of the round before.
    const bool is_final = mints && &rule == &rules.back();
    const std::string next = is_final ? last.at(table).gained : names_.fresh(table + "_next");
    round.push_back({Assign{next, std::move(gains)}, span_});
    if (mints && !is_final)
      additions.push_back(
          {Assign{last.at(table).gained, copy_of(next, tables_.columns(table))}, span_});
    add_to(rule, {rows_of(next, table)}, additions);
  }
  std::ranges::move(additions, std::back_inserter(round));
}

Read Tabulator::all_rows(const std::vector<Rule>& rules, Block& before, Block& round) {
  if (rules.size() == 1) return read(rules[0].table, tables_.columns(rules[0].table));
  std::map<std::string, Group> graphs;
  for (const Rule& rule : rules) graphs[rule.table] = rows_of(rule.table, rule.table);
  const Assign all{names_.fresh("all_graphs"), told_apart(graphs)};
  before.push_back({Assign{all.table, select(columns_of(all.query), no_rows())}, span_});
  round.push_back({all, span_});
  return read(all.table, columns_of(all.query));
}

std::vector<Group> Tabulator::instances_of_each(const std::string& table, const Query& body,
                                                const std::vector<Group>& branches, bool stores,
                                                Block& before) {
  std::vector<Group> parts;
  for (const Group& branch : branches) {
    std::ranges::move(instances(table, body, branch, stores, before), std::back_inserter(parts));
  }
  return parts;
}

void Tabulator::keep_to_gains(Group& step, const Changes& last) {
  const auto grows = [&](const Read& rows) { return last.contains(rows.table); };
  int count = 0;
  bool is_positive = true;
  for (const auto& [table, change] : last) {
    count += count_reads(step)[table];
    is_positive = is_positive && (!reads(step, table) || is_positive_in(step, table));
  }
  if (count == 0 || !is_positive) return;
  std::vector<Group> variants = gains_of(step, last, Shapes({})).value_or(std::vector{step});
  // The branches that read no such graph.
  if (!starts_whole(step, grows)) {
    each<Element>(variants.emplace_back(step), [&](Element& element) {
      if (is<Read>(element) && grows(*as<Read>(element))) element = {no_rows()};
    });
  }
  step = count == 1 ? union_of(std::move(variants))
                    : group_of(select_distinct(in_scope(step), union_of(std::move(variants))));
}

}  // namespace sparqal
