#include "emit/sparql/lay_out/general_layouts.hpp"

#include "compiler/analysis/disjoint_sets.hpp"
#include "compiler/analysis/flow.hpp"

namespace sparqal::emit {

Layouts general_layouts(const Block& block, const Shapes& shapes, const StoreTraits& store) {
  DisjointSets<std::string> swapped;
  each<Swap>(block, [&](const Swap& swap) { swapped.join(swap.first, swap.second); });

  Layouts layouts;
  for (const std::string& table : count_assignments(block).tables()) {
    Layout& layout = layouts[table];
    layout.name = swapped.leader(table);
    layout.has_own_predicates = store.needs_own_predicates;
    layout.reason = "this is the general form, and no pass chose another";
    layout.cells = shapes.columns(layout.name);
    for (const std::string& column : layout.cells) {
      if (!shapes.table(layout.name)[column].is_bound()) layout.optional.insert(column);
    }
  }
  each<Assign>(block, [&](const Assign& assign) {
    if (assign.route != Assign::Route::Local) layouts.erase(assign.table);
  });
  return layouts;
}

}  // namespace sparqal::emit
