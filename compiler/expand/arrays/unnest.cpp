// UNNEST joins each row with the numbers up to the length of its array. A loop doubles a table of
// numbers until it is long enough:
//
//     { P UNNEST(?a AS ?x) Q }     ==>     { QVALUES(lists) QVALUES(numbers) FILTER(?n <= ?length)
//                                            BIND(GET(?a, ?n) AS ?x) Q }

#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"

namespace sparqal {
namespace {

const Call* as_unnest(const Element& element) {
  const Call* call = is<Bind>(element) ? as<Call>(as<Bind>(element)->value) : nullptr;
  return call != nullptr && call->kind == Call::Kind::BuiltIn && call->name == "UNNEST" ? call
                                                                                        : nullptr;
}

/// A table of the numbers from 1 to at least each `length` in `lists`.
Read count_up_to(const Read& lists, const Term& length, const Term& number, Expansion& expansion) {
  Read numbers = expansion.let("numbers", {.projection = {{number, Expression{integer(1)}}}});
  const Term count = expansion.fresh("count");
  const Term earlier = expansion.fresh("earlier");
  const Query size{.projection = {{count, Expression{Aggregate{"COUNT"}}}},
                   .where = group_of(numbers)};
  const Query more{.projection = {{number, operation("+", earlier, count)}},
                   .where = group_of(size, renamed(numbers, {{number.text, earlier}}))};
  expansion.repeat(
      [&] {
        expansion.assign(numbers,
                         select({number.text}, union_of({group_of(numbers), group_of(more)})));
      },
      is_empty(group_of(size, lists, Filter{operation(">", length, count)})));
  return numbers;
}

/// The rows of `before`, once for each element.
Query unnested(Group before, const Bind& unnest, Expansion& expansion) {
  const Term array = expansion.fresh("array");
  const Term length = expansion.fresh("length");
  const Term number = expansion.fresh("number");
  Query result = select(in_scope(before), {});
  append(before, Bind{as<Call>(unnest.value)->arguments[0], array});
  append(before, Bind{built_in("LENGTH", array), length});
  append(before, Filter{operation(">", length, integer(0))});
  const Read lists = expansion.let("lists", select(in_scope(before), before));

  result.where = group_of(lists, count_up_to(lists, length, number, expansion),
                          Filter{operation("<=", number, length)});
  result.projection.push_back({unnest.target, built_in("GET", array, number)});
  return result;
}

void unnest_in(Group& group, const std::optional<Term>& graph, Expansion& expansion) {
  Group result;
  std::vector<Element> filters;
  for (Element& element : group.elements) {
    const Graph* inner = as<Graph>(element);
    if (is<Group, Union, Optional, Minus, PathSearch>(element) ||
        (inner != nullptr && !inner->name.is_variable())) {
      walk<Group>(element, [&](Group& nested) {
        unnest_in(nested, inner != nullptr ? inner->name : graph, expansion);
        return false;
      });
    }
    if (const Call* call = as_unnest(element)) {
      expansion.need_movable("`UNNEST`", call->span);
      result = group_of(unnested(graph ? group_of(Graph{*graph, result}) : result,
                                 *as<Bind>(element), expansion));
    } else {
      (is<Filter>(element) ? filters : result.elements).push_back(std::move(element));
    }
  }
  result.elements.insert(result.elements.end(), filters.begin(), filters.end());
  group = std::move(result);
}

}  // namespace

void expand_unnest(Query& query, Expansion& expansion) {
  const auto is_unnest = [](const Element& element) { return as_unnest(element) != nullptr; };
  if (!contains<Element>(query, is_unnest)) return;
  unnest_in(query.where, std::nullopt, expansion);
  each<Element>(query, [](const Element& element) {
    if (as_unnest(element) == nullptr) return;
    throw SourceError(Fault::Unsupported, as_unnest(element)->span,
                      "`UNNEST` cannot stand inside `EXISTS`, `SERVICE` or `GRAPH` with a variable",
                      "move it before that, or use `CONTAINS`");
  });
}

}  // namespace sparqal
