//     SELECT DISTINCT ?a (?b AS ?c) { P }     <=>     SELECT ?a (?b AS ?c) { P } GROUP BY ?a ?b
//
// The columns must be copies of the keys, and nothing else may look at the rows of P. A DISTINCT is
// added where there are no duplicates, or where the query around does not see them.

#include "compiler/analysis/duplicates.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

/// The variables of the WHERE clause that a query selects, if it only copies and sorts those.
std::optional<Names> copied_variables(const Query& query) {
  const Columns matched = in_scope(query.where);
  Names copied;
  for (const Selection& selection : query.projection) {
    const std::string* name = copied_variable(selection);
    if (name == nullptr || !has(matched, *name)) return std::nullopt;
    copied.insert(*name);
  }
  const auto is_column = [&](const SortKey& key) {
    const std::string* name = variable_name(key.value);
    return name != nullptr && has(columns_of(query), *name);
  };
  if (!query.having.empty() || !std::ranges::all_of(query.order_by, is_column)) return std::nullopt;
  return copied;
}

std::vector<GroupKey> keys_of(const Names& names) {
  std::vector<GroupKey> keys;
  for (const std::string& name : names) keys.push_back({{variable(name)}});
  return keys;
}

}  // namespace

Offers distinct_as_group_by(Draft& draft) {
  Offers offers;
  for (Query* query : draft.selects()) {
    const std::optional<Names> copied = copied_variables(*query);
    if (!copied || !query->distinct || is_grouped(*query)) continue;
    offers.emplace_back([query, keys = keys_of(*copied)] {
      query->distinct = false;
      query->group_by = keys;
    });
  }
  return offers;
}

Offers group_by_as_distinct(Draft& draft) {
  Offers offers;
  for (Query* query : draft.selects()) {
    const std::optional<Names> copied = copied_variables(*query);
    if (!copied || !std::ranges::is_permutation(query->group_by, keys_of(*copied))) continue;
    offers.emplace_back([query] {
      query->distinct = true;
      query->group_by.clear();
    });
  }
  return offers;
}

Offers add_distinct(Draft& draft) {
  Offers offers;
  const auto offer = [&](Query* query) {
    if (query != nullptr && !query->distinct && !query->is_sliced())
      offers.emplace_back([query] { query->distinct = true; });
  };
  for (Query* query : draft.selects()) {
    if (draft.shapes.of(*query).is_set()) offer(query);
    if (!ignores_duplicates(*query)) continue;
    for (Element& element : query->where.elements) offer(as<Query>(element));
  }
  return offers;
}

}  // namespace sparqal::reword
