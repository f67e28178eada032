#include "compiler/analysis/disjoint_sets.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"

namespace sparqal {

void separate_lifetimes(Block& block) {
  const std::vector<Use> uses = trace_flow(block);
  DisjointSets<Assign*> lifetimes;
  for (const Use& use : uses) {
    for (Assign* source : use.from) lifetimes.join(use.from.front(), source);
  }

  // The lifetime with the most assignments, which is that of a loop, keeps the plain name.
  std::map<Assign*, int> sizes;
  std::map<std::string, Assign*> largest;
  each<Assign>(block, [&](Assign& assign) {
    Assign* leader = lifetimes.leader(&assign);
    Assign*& best = largest.try_emplace(assign.table, leader).first->second;
    if (++sizes[leader] > sizes[best]) best = leader;
  });

  NameSupply supply = table_names(block);
  std::map<Assign*, std::string> names;
  for (const auto& [table, leader] : largest) names[leader] = table;
  each<Assign>(block, [&](Assign& assign) {
    const auto [entry, is_new] = names.try_emplace(lifetimes.leader(&assign));
    if (is_new) entry->second = supply.fresh(assign.table);
    assign.table = entry->second;
  });
  std::map<std::string, Names> columns;
  each<Assign>(block, [&](const Assign& assign) {
    for (const std::string& column : columns_of(assign.query)) columns[assign.table].insert(column);
  });
  for (const Use& use : uses) {
    if (use.read == nullptr) continue;
    use.read->table = use.from.front()->table;
    // A column that only another lifetime has is never bound here.
    std::erase_if(use.read->bindings, [&](const Read::Binding& binding) {
      return !columns[use.read->table].contains(binding.column);
    });
  }
}

}  // namespace sparqal
