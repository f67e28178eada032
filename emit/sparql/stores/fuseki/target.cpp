// Jena's departures. A `standard` plan must be right on Fuseki, so it has these rewrites too.

#include "emit/sparql/stores/target.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::emit::fuseki {
namespace {

/// Whether Jena evaluates the pattern by itself, and not once for each row that comes before it.
bool is_computed_whole(const Element& element, const Adaptation& adaptation) {
  if (is<Values>(element) || (is<Read>(element) && adaptation.tables_are_values)) return true;
  if (const auto* select = as<Query>(element)) {
    if (!is_row_wise(*select) || contains<Expression>(select->projection)) return true;
    return is_computed_whole({select->where}, adaptation);
  }
  const Group* group = is<Optional>(element) ? &as<Optional>(element)->pattern : as<Group>(element);
  return group != nullptr && std::ranges::any_of(group->elements, [&](const Element& inner) {
           return is<Bind, Minus, Filter, Optional>(inner) || is_computed_whole(inner, adaptation);
         });
}

/// Whether evaluating the pattern sets up a hash join at once. A UNION or GRAPH does nothing until
/// its first row is asked for.
bool opens_hash_join(const Element& element, const Adaptation& adaptation) {
  bool found = false;
  walk<Element>(element, [&](const Element& part) {
    const Group* group = is<Query>(part)      ? &as<Query>(part)->where
                         : is<Optional>(part) ? &as<Optional>(part)->pattern
                                              : as<Group>(part);
    if (group == nullptr) return false;
    bool follows_operand = false;
    bool follows_minus = false;
    for (const Element& inner : group->elements) {
      const bool is_plain_optional = is<Optional>(inner) && !contains<Query>(inner) &&
                                     !contains<Minus>(inner) && !contains<Values>(inner) &&
                                     !adaptation.tables_are_values;
      const bool is_hashed = follows_minus
                                 ? is_joined(inner)
                                 : !is_plain_optional && is_computed_whole(inner, adaptation);
      found = found || (follows_operand && is_hashed);
      follows_operand = follows_operand || !is<Filter>(inner);
      follows_minus = follows_minus || is<Minus>(inner);
    }
    return !found;
  });
  return found;
}

Query delayed(Group pattern) {
  const Columns columns = in_scope(pattern);
  Query query = select(columns, union_of({std::move(pattern), no_rows()}));
  query.offset = integer(0);  // Keeps it from being evaluated once a row.
  return query;
}

// If the left side of a join has no rows, Jena 5.6 closes the right side unread, and fails with a
// null pointer if that has set up a hash join of its own. Under a UNION, it has not yet.
void delay_inner_joins(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    bool follows_operand = false;
    for (Element& element : group.elements) {
      if (is<Filter>(element) || !std::exchange(follows_operand, true)) continue;
      if (!is_computed_whole(element, adaptation) || !opens_hash_join(element, adaptation))
        continue;
      Optional* optional = as<Optional>(element);
      if (optional == nullptr) {
        element = {delayed(Group{{element}})};
        continue;
      }
      // The filters of an OPTIONAL see the left side, so they stay outside.
      Group operands = optional->pattern;
      std::erase_if(operands.elements, kIs<Filter>);
      std::erase_if(optional->pattern.elements, std::not_fn(kIs<Filter>));
      append(optional->pattern, delayed(std::move(operands)));
    }
  });
}

}  // namespace

Target target() {
  return {"fuseki",
          "Fuseki",
          {.lookup = StoreTraits::Lookup::ScansSubjects},
          {{"delayed-joins", delay_inner_joins}},
          {.graphs = true}};
}

Target standard_target() {
  return {"standard", "the store", {}, {{"delayed-joins", delay_inner_joins}}};
}

}  // namespace sparqal::emit::fuseki
