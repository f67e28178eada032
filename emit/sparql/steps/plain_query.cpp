// The clauses around a pattern. In a plain query they have no EXISTS, and group and sort only by
// what the pattern binds.

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "emit/sparql/steps/plain.hpp"
#include "emit/sparql/steps/plain_group.hpp"

namespace sparqal::emit {
namespace {

template <class... Clauses>
bool tests_groups(Clauses&... clauses) {
  bool found = false;
  const auto visit = [&](const Expression& part) {
    found = found || is<Exists>(part);
    return is<Call>(part);
  };
  (walk<Expression>(clauses, visit), ...);
  return found;
}

/// Whether HAVING has a variable that grouping leaves unbound.
bool has_stranger(const Query& query) {
  bool found = false;
  walk<Expression>(query.having, [&](const Expression& part) {
    const std::string* name = variable_name(part);
    found = found || (name != nullptr && !has(group_variables(query), *name));
    return is<Call>(part);
  });
  return found;
}

/// To DISTINCT, GROUP BY and ORDER BY, a computed term may differ from the same one stored.
void store_computed_keys(Query& query, Steps& steps) {
  const auto has_computed = [&](const Element& rows, const Columns& keys) {
    const Names computed = computed_in({{rows}});
    const Shape shape = steps.shapes.of(rows);
    return std::ranges::any_of(keys, [&](const std::string& name) {
      return computed.contains(name) && !shape[name].is(kNumber);
    });
  };
  if (has_computed({query.where}, is_grouped(query) ? group_variables(query)
                                                    : used_by(query.order_by, query.where)))
    query.where = {{steps.stored(std::move(query.where))}};
  if (!query.distinct || !has_computed({query}, columns_of(query))) return;
  const Names sorted = mentioned(query.order_by);
  const Columns columns = columns_of(query);
  if (!std::ranges::all_of(sorted, [&](const auto& name) { return has(columns, name); }) ||
      contains<Aggregate>(query.order_by))
    return;
  Query outer = select_distinct(columns, {});
  outer.dataset = query.dataset;
  outer.order_by = std::exchange(query.order_by, {});
  outer.limit = std::exchange(query.limit, std::nullopt);
  outer.offset = std::exchange(query.offset, std::nullopt);
  outer.where = {{steps.stored(std::move(query))}};
  query = std::move(outer);
}

/// Whether ORDER BY uses a column that the query computes or renames.
bool sorts_by_selection(const Query& query) {
  const Names sorted = mentioned(query.order_by);
  return std::ranges::any_of(query.projection, [&](const Selection& column) {
    return column.value && sorted.contains(column.target.text);
  });
}

}  // namespace

void make_plain(Query& query, Steps& steps) {
  if (is_grouped(query) && query.group_by.empty() && !query.values) query.order_by.clear();
  if (is_grouped(query) && !query.values &&
      (tests_groups(query.projection, query.having, query.order_by) || has_stranger(query) ||
       sorts_by_selection(query))) {
    group_in_sub_select(query, steps.names);
  }
  for (const Selection& column : query.projection) {
    if (column.value && copied_variable(column) != nullptr && !is_grouped(query))
      rename(query.order_by, {{column.target.text, *copied_variable(column)}});
  }
  PlainGroup where(std::move(query.where), steps);
  // A test or a sort key may use what is selected before it.
  if (!is_grouped(query) &&
      (tests_groups(query.projection, query.order_by) || sorts_by_selection(query))) {
    for (Selection& column : query.projection) {
      if (column.value) where.bind({*std::exchange(column.value, std::nullopt), column.target});
    }
  }
  Columns selected;
  for (const Selection& column : query.projection) {
    if (column.value) selected.push_back(column.target.text);
  }
  for (const GroupKey& key : query.group_by) {
    if (key.alias) selected.push_back(key.alias->text);
  }
  const auto replace = [&](Expression& expression) {
    if (!is<Term>(expression) && !query.values) where.hide_strangers(expression, selected);
    where.replace_tests(expression);
    return false;
  };
  walk<Expression>(query.group_by, replace);
  walk<Expression>(query.projection, replace);
  walk<Expression>(query.having, replace);
  walk<Expression>(query.order_by, replace);
  query.where = std::move(where).take();
  if (steps.distrusts.computed_keys && steps.has_tables()) store_computed_keys(query, steps);
  // `COUNT(DISTINCT *)` must see no variable of ours.
  if (counts_distinct_rows(query) && sole<Query>(query.where) == nullptr)
    query.where = group_of(select(in_scope(query.where), query.where));
}

}  // namespace sparqal::emit
