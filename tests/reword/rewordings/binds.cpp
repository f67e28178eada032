//     SELECT (E AS ?x) { P }     <=>     SELECT ?x { P BIND(E AS ?x) }
//
// The query must not group, and E must use no other computed column. P's filters would see the
// BIND, so P must not mention ?x. Nor may the columns before it, which would not see the column.

#include "compiler/syntax/make.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

/// Whether `bind` may be computed either as the last step of `where` or as this column.
bool fits_either_place(const Bind& bind, const Group& where, const Query& query,
                       const Selection& column) {
  const std::string& name = bind.target.text;
  const Names operands = mentioned(bind.value);
  const auto interferes = [&](const Selection& other) {
    return &other < &column && other.value &&
           (operands.contains(other.target.text) || mentioned(other.value).contains(name));
  };
  return !is_grouped(query) && query.having.empty() && !mentioned(where).contains(name) &&
         !operands.contains(name) && std::ranges::none_of(query.projection, interferes);
}

}  // namespace

Offers column_as_bind(Draft& draft) {
  Offers offers;
  for (Query* query : draft.selects()) {
    for (Selection& column : query->projection) {
      if (!column.value) continue;
      const Bind bind{*column.value, column.target};
      if (!fits_either_place(bind, query->where, *query, column)) continue;
      offers.emplace_back([query, &column, bind] {
        column.value.reset();
        append(query->where, bind);
      });
    }
  }
  return offers;
}

Offers bind_as_column(Draft& draft) {
  Offers offers;
  for (Query* query : draft.selects()) {
    Group rest = query->where;
    const auto last = std::find_if_not(rest.elements.rbegin(), rest.elements.rend(), kIs<Filter>);
    if (last == rest.elements.rend() || !is<Bind>(*last)) continue;
    const Bind bind = *as<Bind>(*last);
    rest.elements.erase(std::prev(last.base()));
    const auto column = std::ranges::find(query->projection, Selection{bind.target});
    if (column == query->projection.end() || !fits_either_place(bind, rest, *query, *column))
      continue;
    offers.emplace_back([query, column, bind, rest] {
      column->value = bind.value;
      query->where = rest;
    });
  }
  return offers;
}

}  // namespace sparqal::reword
