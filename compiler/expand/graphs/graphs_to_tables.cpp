#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/expand/graphs/clause_order.hpp"
#include "compiler/expand/graphs/graph_reader.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/expand/graphs/recursion.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal {
namespace {

class Tabulator {
 public:
  explicit Tabulator(const Block& block)
      : tables_(block), names_(taken_names(block)), reader_(tables_, names_) {}

  /// Clauses of WITH RECURSIVE that stand together may read each other.
  Block convert(Block block) {
    Block result;
    std::vector<Clause> clauses;
    for (Statement& statement : block) {
      if (Recursion* recursion = as<Recursion>(statement)) {
        Clause& clause = clauses.emplace_back(Clause{std::move(*recursion), {}, statement.span});
        normalise(clause.recursion.query);
        reader_.convert(clause.recursion.query, clause.helpers, clause.span);
        continue;
      }
      for (Cycle& cycle : in_order_of_reading(std::exchange(clauses, {}))) convert(cycle, result);
      Block own{std::move(statement)};
      insert_before_each(own, [&](Statement& one, Block& before) { convert(one, before); });
      std::ranges::move(own, std::back_inserter(result));
    }
    return result;
  }

 private:
  void convert(Statement& statement, Block& before) {
    span_ = statement.span;
    each_own_query(statement, [&](Query& query) {
      normalise(query);
      reader_.convert(query, before, span_);
    });
    if (Assign* assign = as<Assign>(statement); assign != nullptr && assign->is_of_graph()) {
      convert(*assign, before);
    } else if (const Drop* drop = as<Drop>(statement)) {
      statement.node = Assign{drop->table, select(tables_.columns(drop->table), no_rows())};
    } else if (const Swap* swap = as<Swap>(statement)) {
      const Columns columns = tables_.columns(swap->first);
      const std::string spare = names_.fresh(swap->first + "_swapped");
      before.push_back({Assign{spare, copy_of(swap->first, columns)}, span_});
      before.push_back({Assign{swap->first, copy_of(swap->second, columns)}, span_});
      statement.node = Assign{swap->second, copy_of(spare, columns)};
    }
  }

  static NameSupply taken_names(const Block& block) {
    Names taken = count_assignments(block).tables();
    each<Recursion>(block, [&](const Recursion& recursion) { taken.insert(recursion.table); });
    each<Drop>(block, [&](const Drop& drop) { taken.insert(drop.table); });
    return NameSupply(std::move(taken));
  }

  /// What is known of a pattern's variables, whatever the other tables hold.
  [[nodiscard]] Shape known_of(const Group& pattern) const {
    Shapes shapes({});
    each<Read>(pattern, [&](const Read& read) {
      const bool is_graph = tables_.is_graph(read.table);
      const Columns columns = in_scope(Element{read});
      const Group any =
          is_graph
              ? group_of(triple(variable("subject"), variable("predicate"), variable("object")))
              : group_of(Service{{}, group_of(read)});
      shapes.learn({read.table, select(columns, any)});
    });
    return shapes.of(pattern);
  }

  static bool is_minting(const Query& construct) {
    return mints_nodes(construct) || !is_deterministic(construct, Shapes({}));
  }

  /// The rows of the template's triples. With `stores`, the solutions are found once for them all.
  std::vector<Group> instances(const std::string& table, Query construct, Group solutions,
                               bool stores, Block& before) {
    Shape known = known_of(solutions);
    if (stores) {
      NameSupply variables(mentioned(std::vector{construct, ask(solutions)}));
      Columns used = in_scope(solutions);
      std::erase_if(
          used, [&](const auto& name) { return !mentioned(construct.constructed).contains(name); });
      Query stored = select(used, std::move(solutions));
      Renaming nodes;
      each<Term>(construct.constructed, [&](Term& term) {
        if (!term.is(Term::Kind::Blank)) return;
        if (!nodes.contains(term.text)) {
          const std::string& name = nodes[term.text] = variables.fresh("node");
          stored.projection.push_back({variable(name), built_in("BNODE")});
          known.variables[name] = Value::of(kBlank);
        }
        term = variable(nodes[term.text]);
      });
      stored.dataset = construct.dataset;
      const Read rows = read(names_.fresh(table + "_solutions"), columns_of(stored));
      solutions = group_of(rows);
      before.push_back({Assign{rows.table, std::move(stored)}, span_});
    }
    std::vector<Group> parts;
    for (const Triple& made : construct.constructed)
      parts.push_back(tables_.rows(table, made, solutions, known));
    std::erase(parts, no_rows());
    return parts;
  }

  [[nodiscard]] Group rows_of(const std::string& table, const std::string& like) const {
    return group_of(read(table, tables_.columns(like)));
  }

  [[nodiscard]] Query set_of(const std::string& table, std::vector<Group> parts,
                             const Dataset& dataset = {}) const {
    Query query = select_distinct(tables_.columns(table), union_of(std::move(parts)));
    query.dataset = dataset;
    return query;
  }

  void convert(Assign& assign, Block& before) {
    const Query& construct = assign.query;
    const bool stores = construct.constructed.size() > 1 || is_minting(construct);
    std::vector<Group> parts =
        instances(assign.table, construct, solutions_of_construct(construct), stores, before);
    const Group own = rows_of(assign.table, assign.table);
    if (assign.mode == Assign::Mode::Add) parts.insert(parts.begin(), own);
    if (assign.mode == Assign::Mode::Remove) {
      parts = {group_of(own, Minus{group_of(set_of(assign.table, std::move(parts)))})};
    }
    assign = {assign.table, set_of(assign.table, std::move(parts), construct.dataset)};
  }

  /// A clause without its base, which is the branches that read no graph of its cycle.
  struct Rule {
    std::string table;
    Query body;
    std::vector<Group> steps;
    Span span;
  };

  void convert(Cycle& cycle, Block& block) {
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

  Rule assign_base(Clause& clause, const Names& own, Block& block) {
    span_ = clause.span;
    Rule rule{clause.recursion.table, std::move(clause.recursion.query), {}, span_};
    std::vector<Group> base;
    for (Group& branch : branches_of(solutions_of_construct(rule.body), own)) {
      (reads_one_of(branch, own) ? rule.steps : base).push_back(std::move(branch));
    }
    Query first = set_of(
        rule.table, instances_of_each(rule.table, rule.body, base, is_minting(rule.body), block),
        rule.body.dataset);
    block.push_back({Assign{rule.table, std::move(first)}, span_});
    return rule;
  }

  void add_to(const Rule& rule, std::vector<Group> gains, Block& round) const {
    gains.insert(gains.begin(), rows_of(rule.table, rule.table));
    round.push_back(
        {Assign{rule.table, set_of(rule.table, std::move(gains), rule.body.dataset)}, rule.span});
  }

  /// Each clause sees what those before it have gained in this round, which leads to the same
  /// fixpoint sooner.
  void step_in_turn(const std::vector<Rule>& rules, Block& round) {
    for (const Rule& rule : rules) {
      span_ = rule.span;
      add_to(rule,
             instances_of_each(rule.table, rule.body, rule.steps, is_minting(rule.body), round),
             round);
    }
  }

  /// Where rounds are counted, each clause sees only the round before, so their order is of no
  /// account. Where a template makes new nodes, a solution must meet it once: in the round after
  /// the last of its triples arrived.
  void step_together(std::vector<Rule>& rules, Block& before, Block& round) {
    const bool mints = std::ranges::any_of(rules, is_minting, &Rule::body);
    if (!mints && rules.size() == 1) return step_in_turn(rules, round);
    Changes last;
    for (const Rule& rule : rules) {
      if (!mints) break;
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

  /// One table that stays the same in a round only if the graphs of all the rules do.
  Read all_rows(const std::vector<Rule>& rules, Block& before, Block& round) {
    if (rules.size() == 1) return read(rules[0].table, tables_.columns(rules[0].table));
    std::vector<Group> parts;
    for (const Rule& rule : rules) {
      append(parts.emplace_back(rows_of(rule.table, rule.table)),
             Bind{{string_literal(rule.table)}, variable("graph")});
    }
    const Group tagged = union_of(std::move(parts));
    const Read all = read(names_.fresh("all_graphs"), in_scope(tagged));
    before.push_back({Assign{all.table, select(in_scope(tagged), no_rows())}, span_});
    round.push_back({Assign{all.table, select(in_scope(tagged), tagged)}, span_});
    return all;
  }

  std::vector<Group> instances_of_each(const std::string& table, const Query& body,
                                       const std::vector<Group>& branches, bool stores,
                                       Block& before) {
    std::vector<Group> parts;
    for (const Group& branch : branches) {
      std::ranges::move(instances(table, body, branch, stores, before), std::back_inserter(parts));
    }
    return parts;
  }

  /// Leaves the step the solutions that have a triple which its graph gained last.
  static void keep_to_gains(Group& step, const Changes& last) {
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

  GraphTables tables_;
  NameSupply names_;
  GraphReader reader_;
  Span span_;
};

}  // namespace

void graphs_to_tables(Block& block) {
  // A shortcut is never needed.
  if (Branch* branch = as<Branch>(block.back())) {
    const Block general = std::move(branch->otherwise);
    block.pop_back();
    block.insert(block.end(), general.begin(), general.end());
  }
  Tabulator tabulator(block);
  block = tabulator.convert(std::move(block));
  resolve_columns(block);
}

}  // namespace sparqal
