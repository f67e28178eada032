#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/expand/graphs/tabulator.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal {

Block Tabulator::convert(Block block) {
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

void Tabulator::convert(Statement& statement, Block& before) {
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

NameSupply Tabulator::taken_names(const Block& block) {
  Names taken = count_assignments(block).tables();
  each<Recursion>(block, [&](const Recursion& recursion) { taken.insert(recursion.table); });
  each<Drop>(block, [&](const Drop& drop) { taken.insert(drop.table); });
  return NameSupply(std::move(taken));
}

Shape Tabulator::known_of(const Group& pattern) const {
  Shapes shapes({});
  each<Read>(pattern, [&](const Read& read) {
    const bool is_graph = tables_.is_graph(read.table);
    const Columns columns = in_scope(Element{read});
    const Group any =
        is_graph ? group_of(triple(variable("subject"), variable("predicate"), variable("object")))
                 : group_of(Service{{}, group_of(read)});
    shapes.learn({read.table, select(columns, any)});
  });
  return shapes.of(pattern);
}

bool Tabulator::is_minting(const Query& construct) {
  return mints_nodes(construct) || !is_deterministic(construct, Shapes({}));
}

std::vector<Group> Tabulator::instances(const std::string& table, Query construct, Group solutions,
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

Group Tabulator::rows_of(const std::string& table, const std::string& like) const {
  return group_of(read(table, tables_.columns(like)));
}

Query Tabulator::set_of(const std::string& table, std::vector<Group> parts,
                        const Dataset& dataset) const {
  Query query = select_distinct(tables_.columns(table), union_of(std::move(parts)));
  query.dataset = dataset;
  return query;
}

void Tabulator::convert(Assign& assign, Block& before) {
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
