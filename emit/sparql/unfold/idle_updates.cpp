// Where no partition is large, the updates that split them have nothing to do, but a store would
// still take time to plan each. So one test stands before them all:
//
//     a <- large P;  b <- a Q;  c += b R     ==>     if large has a triple: a <- …;  b <- …;  c +=
//     …
//
// Safe for any graph, since only updates are skipped that have no match while it is empty. If one
// of them would have emptied its own graph, that is dropped instead.

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/graphs.hpp"
#include "emit/sparql/plan/requests.hpp"
#include "emit/sparql/unfold/large_partitions.hpp"
#include "emit/sparql/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

/// Whether the pattern has no match while these graphs are empty.
bool needs_any(const Group& pattern, const Names& graphs) {
  const auto needs = [&](const Group& part) { return needs_any(part, graphs); };
  return std::ranges::any_of(pattern.elements, [&](const Element& element) {
    if (const Graph* graph = as<Graph>(element)) {
      return graph->name.is(Term::Kind::Scratch) && graphs.contains(graph->name.text) &&
             std::ranges::any_of(graph->pattern.elements, kIs<Triple>);
    }
    if (const Query* query = as<Query>(element))
      return (!is_grouped(*query) || !query->group_by.empty()) && needs(query->where);
    if (const Union* choice = as<Union>(element))
      return std::ranges::all_of(choice->branches, needs);
    return is<Group>(element) && needs(*as<Group>(element));
  });
}

/// The end of the statements from `at` on that write nothing while `graph` is empty.
Block::iterator end_of_idle(Block::iterator at, Block::iterator end, const std::string& graph) {
  Names empty{graph};
  for (const auto first = at; at != end; ++at) {
    const Watch* watch = as<Watch>(*at);
    if (at != first &&
        (is<Drop>(*at) || (watch != nullptr && watch->purpose == Watch::Purpose::Count)))
      continue;
    const Assign* assign = as<Assign>(*at);
    if (assign == nullptr || !is_update(*at) || !needs_any(assign->query.where, empty)) break;
    if (assign->mode == Assign::Mode::Replace) empty.insert(assign->table);
  }
  return at;
}

/// What is left of idle statements. A graph in `new_graphs` has no triples before it is assigned.
Block drops_of(const Block& idle, const Names& new_graphs) {
  Names empty;
  Block drops;
  for (const Statement& statement : idle) {
    if (const Drop* drop = as<Drop>(statement); drop != nullptr && empty.insert(drop->table).second)
      drops.push_back(statement);
    const Assign* assign = as<Assign>(statement);
    if (assign != nullptr && assign->mode == Assign::Mode::Replace &&
        empty.insert(assign->table).second && !new_graphs.contains(assign->table)) {
      drops.push_back({Drop{assign->table}, statement.span});
    }
  }
  return drops;
}

void skip_idle(Block& block, bool is_in_loop) {
  const TableCounts assignments = count_assignments(block);
  Names new_graphs = is_in_loop ? Names{} : assignments.tables();
  std::erase_if(new_graphs, [&](const std::string& graph) { return assignments[graph] > 1; });

  std::string large;
  for (auto at = block.begin(); at != block.end(); ++at) {
    if (Loop* loop = as<Loop>(*at)) skip_idle(loop->body, true);
    if (Branch* branch = as<Branch>(*at)) {
      skip_idle(branch->then, is_in_loop);
      skip_idle(branch->otherwise, is_in_loop);
    }
    const Assign* assign = as<Assign>(*at);
    if (assign != nullptr && assign->table.starts_with(kLargePartitions)) large = assign->table;
    const auto end = end_of_idle(at, block.end(), large);
    if (std::count_if(at, end, kIs<Assign>) < 2) continue;
    Branch branch{{ask(copy_of_graph(scratch(large)).where)}, {at, end}};
    branch.otherwise = drops_of(branch.then, new_graphs);
    at->node = std::move(branch);
    block.erase(at + 1, end);
  }
}

}  // namespace

Block skip_idle_updates(Block block, const Options& options, const SparqlOptions& sparql) {
  if (splitting_for(options, sparql)) skip_idle(block, false);
  return block;
}

}  // namespace sparqal::emit
