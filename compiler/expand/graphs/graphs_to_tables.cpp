#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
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

  void convert(Statement& statement, Block& before) {
    span_ = statement.span;
    if (Recursion* recursion = as<Recursion>(statement)) {
      convert(std::move(*recursion), before);
      statement = std::move(before.back());
      return before.pop_back();
    }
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

 private:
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

  /// The branches that do not read the graph are the base, and the others the step.
  void convert(Recursion recursion, Block& block) {
    const std::string& table = recursion.table;
    Query& body = recursion.query;
    normalise(body);
    Block round;
    reader_.convert(body, round, span_);
    // What a path needs is computed before the loop, unless it depends on the graph.
    Names own{table};
    for (Statement& helper : std::exchange(round, {})) {
      const bool is_own =
          contains<Read>(helper, [&](const Read& read) { return own.contains(read.table); });
      if (is_own) own.merge(count_assignments(helper).tables());
      (is_own ? round : block).push_back(std::move(helper));
    }
    if (!recursion.rounds) need_fixpoint(body, own);

    std::vector<Group> base;
    std::vector<Group> steps;
    for (Group& branch : branches_of(solutions_of_construct(body), own)) {
      (reads_one_of(branch, own) ? steps : base).push_back(std::move(branch));
    }
    const bool mints = is_minting(body);
    Query first = set_of(table, instances_of_each(table, body, base, mints, block), body.dataset);
    block.push_back({Assign{table, std::move(first)}, span_});
    const std::uint64_t rounds = recursion.rounds ? count_of(*recursion.rounds) : 0;
    if (steps.empty() || rounds == 1) return;

    std::vector<Group> gains = mints && recursion.rounds
                                   ? gains_of_last_round(table, body, steps, block, round)
                                   : instances_of_each(table, body, steps, mints, round);
    gains.insert(gains.begin(), rows_of(table, table));
    round.push_back({Assign{table, set_of(table, std::move(gains), body.dataset)}, span_});
    Loop loop{std::move(round), Fixpoint{read(table, tables_.columns(table))}, span_};
    if (recursion.rounds) loop.until = Times{integer(rounds - 1)};
    block.push_back({std::move(loop), span_});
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

  /// Where the template makes new nodes, a solution must meet it once: in the round after the last
  /// of its triples arrived.
  std::vector<Group> gains_of_last_round(const std::string& table, const Query& body,
                                         std::vector<Group> steps, Block& before, Block& round) {
    const std::string last = names_.fresh(table + "_last");
    before.push_back({Assign{last, set_of(table, {rows_of(table, table)})}, span_});
    for (Group& step : steps) {
      if (!reads(step, table) || !is_positive_in(step, table)) continue;
      std::vector<Group> variants =
          gains_of(step, {{table, {kGains, last}}}, Shapes({})).value_or(std::vector{step});
      // The branches that do not read the table.
      if (!starts_whole(step, [&](const Read& rows) { return rows.table == table; })) {
        each<Element>(variants.emplace_back(step), [&](Element& element) {
          if (is<Read>(element) && as<Read>(element)->table == table) element = {no_rows()};
        });
      }
      step = count_reads(step)[table] == 1
                 ? union_of(std::move(variants))
                 : group_of(select_distinct(in_scope(step), union_of(std::move(variants))));
    }
    Query gains = set_of(table, instances_of_each(table, body, steps, true, round));
    round.push_back({Assign{last, std::move(gains)}, span_});
    return {rows_of(last, table)};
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
  insert_before_each(
      block, [&](Statement& statement, Block& before) { tabulator.convert(statement, before); });
  resolve_columns(block);
}

}  // namespace sparqal
