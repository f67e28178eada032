// The clauses around a pattern. In a plain query they have no EXISTS, and group and sort only by
// what the pattern binds.

#include "compiler/analysis/effects.hpp"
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

/// Whether HAVING has a variable outside its aggregates.
bool tests_variable(const Query& query) {
  bool found = false;
  walk<Expression>(query.having, [&](const Expression& part) {
    found = found || variable_name(part) != nullptr;
    return is<Call>(part);
  });
  return found;
}

/// To DISTINCT, GROUP BY and ORDER BY, a computed term may differ from the same one stored.
void store_computed_keys(Query& query, Steps& steps) {
  const auto has_computed = [&](const Element& rows, const Columns& keys) {
    const Names computed = computed_in({{rows}}, true);
    const Shape shape = steps.shapes.of(rows);
    return std::ranges::any_of(keys, [&](const std::string& name) {
      return computed.contains(name) && !shape[name].is(kNumber | kUnbound);
    });
  };
  // An aggregate over a UNION mistakes such a term too.
  const auto computes_aggregated = [&](const Union& ways) {
    return is_grouped(query) && std::ranges::any_of(ways.branches, [&](const Group& way) {
             return has_computed({way}, used_by(query.projection, query.where));
           });
  };
  if (has_computed({query.where}, is_grouped(query) ? group_variables(query)
                                                    : used_by(query.order_by, query.where)) ||
      contains<Union>(query.where, computes_aggregated))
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

/// Rows that are alike and have passed an EXISTS are miscounted under LIMIT or OFFSET. Keys that
/// may be unbound get a LIMIT later, behind which a UNION may lose rows too.
void store_tested_rows(Query& query, Steps& steps) {
  const bool counts_rows =
      query.form == Query::Form::Select && query.is_sliced() && !query.distinct;
  const bool is_tested = contains<Exists>(query.where);
  if ((is_tested && counts_rows) ||
      ((is_tested || contains<Union>(query.where)) && has_unbound_keys(query, steps.shapes)))
    query.where = {{steps.stored(std::move(query.where))}};
}

/// Each SUM or AVG with DISTINCT gets a sub-select of its own, over the distinct values.
void sum_distinct_rows(Query& query, Steps& steps) {
  const auto sums_distinct = [](const Aggregate* total) {
    return total != nullptr && total->distinct && (total->name == "SUM" || total->name == "AVG");
  };
  const std::vector<Aggregate*> aggregates = aggregates_of(query);
  const Columns keys = group_variables(query);
  if (std::ranges::none_of(aggregates, sums_distinct) || query.values ||
      std::ranges::any_of(query.group_by,
                          [](const GroupKey& key) { return key.alias || !is<Term>(key.value); }))
    return;
  // The sub-selects are joined on the keys.
  if (aggregates.size() > 1 && (!steps.shapes.of(query.where).binds({keys.begin(), keys.end()}) ||
                                !is_deterministic(query.where, steps.shapes)))
    return;
  Query others = lift_aggregates(query, steps.names);
  for (const Selection& column : std::exchange(others.projection, select(keys, {}).projection)) {
    if (!column.value) continue;
    const Aggregate* total = as<Aggregate>(*column.value);
    if (!sums_distinct(total)) {
      others.projection.push_back(column);
      continue;
    }
    const Term value = steps.fresh("value");
    Query values = select_distinct(keys, others.where);
    values.projection.push_back({value, total->arguments[0]});
    Query own = select(keys, group_of(std::move(values)));
    own.group_by = others.group_by;
    own.projection.push_back(
        {column.target, Expression{Aggregate{total->name, {{value}}, false, {}, total->span}}});
    append(query.where, std::move(own));
  }
  if (others.projection.size() > keys.size()) append(query.where, std::move(others));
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
  if (steps.distrusts.computed_keys) sum_distinct_rows(query, steps);
  if (is_grouped(query) && query.group_by.empty() && !query.values) query.order_by.clear();
  if (is_grouped(query) && !query.values &&
      (tests_groups(query.projection, query.having, query.order_by) || tests_variable(query) ||
       sorts_by_selection(query))) {
    group_in_sub_select(query, steps.names);
  }
  for (const Selection& column : query.projection) {
    if (column.value && copied_variable(column) != nullptr && !is_grouped(query))
      rename(query.order_by, {{column.target.text, *copied_variable(column)}});
  }
  if (query.having.size() > 1) query.having = {all_of(std::move(query.having))};
  PlainGroup where(std::move(query.where), steps);
  // A test or a sort key may use what is selected before it.
  if (!is_grouped(query) &&
      (tests_groups(query.projection, query.order_by) || sorts_by_selection(query))) {
    for (Selection& column : query.projection) {
      if (column.value) where.bind({*std::exchange(column.value, std::nullopt), column.target});
    }
  }
  Columns selected;
  for (const GroupKey& key : query.group_by) {
    if (key.alias) selected.push_back(key.alias->text);
  }
  const auto replace = [&](Expression& expression) {
    if (!is<Term>(expression) && !query.values) where.hide_strangers(expression, selected);
    where.replace_tests(expression);
    if (!is<Term>(expression)) where.store_if_ragged(mentioned(expression));
    return false;
  };
  walk<Expression>(query.group_by, replace);
  if (steps.distrusts.computed_keys) {
    where.store_if_ragged(mentioned(query.group_by));
    where.store_if_ragged(mentioned(query.order_by));
  }
  for (Selection& column : query.projection) {
    walk<Expression>(column, replace);
    if (column.value) selected.push_back(column.target.text);
  }
  walk<Expression>(query.having, replace);
  walk<Expression>(query.order_by, replace);
  query.where = std::move(where).take();
  if (steps.distrusts.computed_keys && steps.has_tables()) {
    store_tested_rows(query, steps);
    store_computed_keys(query, steps);
  }
  // `COUNT(DISTINCT *)` must see no variable of ours.
  if (counts_distinct_rows(query) && sole<Query>(query.where) == nullptr)
    query.where = group_of(select(in_scope(query.where), query.where));
}

}  // namespace sparqal::emit
