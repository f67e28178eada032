#include "compiler/syntax/rewrite/aggregates.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal {

void end_with_bind(Query& query, Bind bind, NameSupply& names) {
  // On some stores a filter sees it even from a group of its own.
  const std::string& name = bind.target.text;
  if (mentioned(query.where).contains(name) && !has(in_scope(query.where), name))
    rename(query.where, {{name, names.fresh(name)}});
  if (std::ranges::any_of(query.where.elements, kIs<Filter>))
    query.where = group_of(std::move(query.where));
  append(query.where, std::move(bind));
}

Query lift_aggregates(Query& query, NameSupply& names) {
  Query grouped = select(group_variables(query), std::exchange(query.where, {}));
  grouped.group_by = std::exchange(query.group_by, {});
  grouped.span = query.span;
  const auto lift = [&](Expression& expression) {
    // A function of the store's own may be an aggregate.
    const Call* call = as<Call>(expression);
    const bool may_aggregate = call != nullptr && is_foreign(*call) &&
                               !contains<Aggregate>(*call) && !contains<Window>(*call) &&
                               !used_by(*call, grouped.where).empty();
    if (!is<Aggregate>(expression) && !may_aggregate) return !is<Exists>(expression);
    const auto same = std::ranges::find(grouped.projection, expression, &Selection::value);
    expression = {same != grouped.projection.end()
                      ? same->target
                      : grouped.projection
                            .emplace_back(Selection{variable(names.fresh("aggregate")), expression})
                            .target};
    return false;
  };
  walk<Expression>(query.projection, lift);
  walk<Expression>(query.having, lift);
  walk<Expression>(query.order_by, lift);
  for (Expression& test : std::exchange(query.having, {}))
    append(query.where, Filter{std::move(test)});
  return grouped;
}

void group_in_sub_select(Query& query, NameSupply& names) {
  Query grouped = lift_aggregates(query, names);
  query.where.elements.insert(query.where.elements.begin(), {std::move(grouped)});
}

}  // namespace sparqal
