// Where no partition is large, the updates that split them have nothing to do, but a store would
// still take time to plan each. So one test stands before them all:
//
//     a <- large P;  b <- a Q     ==>     if large has a triple: a <- large P;  b <- a Q
//
// Safe since only updates are skipped that have no match while that graph is empty. Where one of
// them would have emptied a graph that other statements use, the graph is dropped instead. The
// remaining graphs may keep an earlier round's triples, but each is assigned before it is read.

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/graphs.hpp"
#include "emit/sparql/plan/requests.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "emit/unfold/large_partitions.hpp"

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

/// How often each graph is assigned or read.
Mentions count_uses(const Block& block) {
  Mentions uses;
  const TableCounts assignments = count_assignments(block);
  for (const std::string& graph : assignments.tables()) uses[graph] = assignments[graph];
  each<Term>(block, [&](const Term& term) {
    if (term.is(Term::Kind::Scratch)) ++uses[term.text];
  });
  return uses;
}

/// What must still be done of idle statements. No one sees a graph that only they use.
Block drops_of(const Block& idle, const Mentions& all_uses) {
  Mentions own_uses = count_uses(idle);
  Block drops;
  for (const Statement& statement : idle) {
    const Assign* assign = as<Assign>(statement);
    if (!is<Drop>(statement) && (assign == nullptr || assign->mode != Assign::Mode::Replace))
      continue;
    const std::string& graph = assign != nullptr ? assign->table : as<Drop>(statement)->table;
    if (all_uses.contains(graph) && all_uses.at(graph) > own_uses[graph])
      drops.push_back({Drop{graph}, statement.span});
  }
  return drops;
}

void skip_idle(Block& block, const Mentions& uses) {
  std::string large;
  for (auto at = block.begin(); at != block.end(); ++at) {
    // Either half of a shortcut is the whole run.
    for (Block* inner : blocks_in(*at))
      skip_idle(*inner, is_shortcut(*at) ? count_uses(*inner) : uses);
    const Assign* assign = as<Assign>(*at);
    if (assign != nullptr && assign->table.starts_with(kLargePartitions)) large = assign->table;
    const auto end = end_of_idle(at, block.end(), large);
    if (std::count_if(at, end, kIs<Assign>) < 2) continue;
    Branch branch{{ask(copy_of_graph(scratch(large)).where)}, {at, end}};
    branch.remark = "The first steps below would write nothing unless this test holds.";
    branch.otherwise = drops_of(branch.then, uses);
    at->node = std::move(branch);
    block.erase(at + 1, end);
  }
}

}  // namespace

Block skip_idle_updates(Block block, const Options& options, const SparqlOptions& sparql) {
  if (splitting_for(options, sparql)) skip_idle(block, count_uses(block));
  return block;
}

}  // namespace sparqal::emit
