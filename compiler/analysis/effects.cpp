#include "compiler/analysis/effects.hpp"

#include "compiler/syntax/functions.hpp"
#include "compiler/syntax/sorting.hpp"

namespace sparqal {
namespace {

bool varies(const Call& call) {
  if (call.kind == Call::Kind::Custom) return !call.name.starts_with(kXsd) && !is_sorting(call);
  return call.kind == Call::Kind::BuiltIn && !find_function(call.name)->deterministic;
}

bool picks_by_luck(const Aggregate& aggregate) {
  return !find_function(aggregate.name)->deterministic && !is_sorted_aggregate(aggregate);
}

/// Whether a column of each row is computed from other rows too.
bool has_window(const Query& query) {
  return std::ranges::any_of(query.projection, is_sorted_window) ||
         contains<Window>(query.projection) || contains<Window>(query.order_by);
}

bool slices_by_luck(const Query& query, const Shapes& shapes) {
  if (!query.is_sliced()) return false;
  Query whole = query;
  whole.limit.reset();
  const Shape shape = shapes.of(whole);
  // Blank nodes have no order among themselves.
  Names sorted;
  for (const SortKey& key : query.order_by) {
    const std::string* name = variable_name(key.value);
    if (name != nullptr && shape[*name].is(~kBlank)) sorted.insert(*name);
  }
  const auto is_sorted = [&](const std::string& name) { return sorted.contains(name); };
  return !shape.has_key_within(sorted) && !std::ranges::all_of(columns_of(query), is_sorted);
}

template <class Root>
bool deterministic(const Root& root, const Shapes& shapes) {
  return !contains<Call>(root, varies) && !contains<Service>(root) &&
         !contains<Aggregate>(root, picks_by_luck) &&
         !contains<Query>(root, [&](const Query& query) { return slices_by_luck(query, shapes); });
}

bool counts_duplicates(const Aggregate& aggregate) {
  return !aggregate.distinct && aggregate.name != "MIN" && aggregate.name != "MAX";
}

}  // namespace

bool is_deterministic(const Query& query, const Shapes& shapes) {
  return deterministic(query, shapes);
}
bool is_deterministic(const Group& group, const Shapes& shapes) {
  return deterministic(group, shapes);
}
bool is_deterministic(const Expression& expression, const Shapes& shapes) {
  return deterministic(expression, shapes) && !sorts(expression);
}

bool ignores_duplicates(const Query& query) {
  if (contains<Call>(query, varies) || has_window(query)) return false;
  if (!is_grouped(query)) {
    return query.distinct || (query.form == Query::Form::Ask && !query.is_sliced());
  }
  return !contains<Aggregate>(query.projection, counts_duplicates) &&
         !contains<Aggregate>(query.having, counts_duplicates) &&
         !contains<Aggregate>(query.order_by, counts_duplicates);
}

bool is_row_wise(const Query& query) {
  return query.form == Query::Form::Select && !query.is_sliced() && !is_grouped(query) &&
         query.having.empty() && !query.values && !has_window(query) &&
         !contains<Call>(query.projection, varies);
}

bool keeps_apart(const Query& query, const std::string& name) {
  return !query.is_sliced() && !has_window(query) &&
         (!is_grouped(query) || has(group_variables(query), name));
}

}  // namespace sparqal
