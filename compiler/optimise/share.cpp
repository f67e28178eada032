// A sub-select that groups, and that a query has more than once, is computed once:
//
//     x <- { { G } P { G } }     ==>     g <- G;  x <- { QVALUES(g) P QVALUES(g) }
//
// Safe if it is deterministic and takes nothing from the query around it. The copies may differ in
// the names of their variables.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The copies of the outermost such sub-select, or none.
std::vector<Element*> repeated_in(Query& query, const Shapes& shapes) {
  std::vector<std::pair<Group, std::vector<Element*>>> spellings;
  walk_scopes(query, [&](Element& element, const Scope& scope) {
    const Query* select = as<Query>(element);
    if (select != nullptr && scope.is_independent() && is_grouped(*select) &&
        is_deterministic(*select, shapes)) {
      const Group spelling = with_canonical_names({{element}}, {});
      auto known =
          std::ranges::find(spellings, spelling, [](const auto& entry) { return entry.first; });
      if (known == spellings.end()) known = spellings.insert(known, {spelling, {}});
      known->second.push_back(&element);
    }
    return scope.is_independent();
  });
  for (auto& [spelling, copies] : spellings) {
    if (copies.size() > 1) return std::move(copies);
  }
  return {};
}

}  // namespace

void share_repeated_parts(Algebra& algebra, Context& context) {
  Shapes shapes(algebra.body);
  NameSupply tables = table_names(algebra.body);
  insert_before_each(algebra.body, [&](Statement& statement, Block& before) {
    Assign* assign = as<Assign>(statement);
    if (assign == nullptr || assign->mapping || !can_be_nested(assign->query) ||
        counts_distinct_rows(assign->query))
      return;
    for (std::vector<Element*> copies; !(copies = repeated_in(assign->query, shapes)).empty();) {
      const Assign shared{tables.fresh(assign->table + "_shared"), *as<Query>(*copies[0])};
      for (Element* copy : copies) {
        Read rows = read(shared.table, columns_of(shared.query));
        for (std::size_t i = 0; i < rows.bindings.size(); ++i)
          rows.bindings[i].variable = as<Query>(*copy)->projection[i].target;
        *copy = {std::move(rows)};
      }
      shapes.learn(shared);
      before.push_back({shared, statement.span});
      context.changed(statement.span,
                      fmt::format("a part that `{}` repeats is computed once, as `{}`",
                                  assign->table, shared.table));
    }
  });
}

}  // namespace sparqal
