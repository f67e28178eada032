#include "compiler/optimise/incremental/outline.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The DISTINCT sub-selects among the joins and unions of the group that stand beside a change,
/// or that test one.
void find_sets(Group& group, const TableCounts& changing, std::vector<Element*>& found) {
  const auto changes = [&](const Element& e) { return is_joined(e) && reads_any(e, changing); };
  const auto tests = [&](const Element& e) { return !is_joined(e) && reads_any(e, changing); };
  const bool is_shared = std::ranges::count_if(group.elements, changes) > 1;
  for (Element& element : group.elements) {
    const Query* select = as<Query>(element);
    if (select != nullptr && select->distinct && is_row_wise(*select) && changes(element) &&
        (is_shared || contains<Element>(*select, tests)))
      found.push_back(&element);
    if (!is<Group, Union>(element)) continue;
    walk<Group>(element, [&](Group& inner) {
      find_sets(inner, changing, found);
      return false;
    });
  }
}

}  // namespace

void outline_changing_sets(Algebra& algebra) {
  Shapes shapes(algebra.body);
  NameSupply tables = table_names(algebra.body);
  each<Loop>(algebra.body, [&](Loop& loop) {
    const TableCounts changing = count_assignments(loop);
    for (auto at = loop.body.begin(); at != loop.body.end(); ++at) {
      Assign* assign = as<Assign>(*at);
      if (assign == nullptr || assign->mode != Assign::Mode::Replace ||
          !can_be_nested(assign->query) || !ignores_duplicates(assign->query) ||
          !contains<Union>(*assign) || !is_deterministic(assign->query, shapes))
        continue;
      std::vector<Element*> sets;
      find_sets(assign->query.where, changing, sets);
      Block parts;
      for (Element* element : sets) {
        Assign part{tables.fresh(assign->table + "_part"), std::move(*as<Query>(*element))};
        *element = {read(part.table, columns_of(part.query))};
        shapes.learn(part);
        parts.push_back({std::move(part), at->span});
      }
      at = loop.body.insert(at, parts.begin(), parts.end()) + std::ssize(parts);
    }
  });
}

}  // namespace sparqal
