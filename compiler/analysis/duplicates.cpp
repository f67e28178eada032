#include "compiler/analysis/duplicates.hpp"

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal {
namespace {

/// Whether a column of each row is computed from other rows too.
bool has_window(const Query& query) {
  return std::ranges::any_of(query.projection, is_sorted_window) ||
         contains<Window>(query.projection) || contains<Window>(query.order_by);
}

bool counts_duplicates(const Aggregate& aggregate) {
  return !aggregate.distinct && aggregate.name != "MIN" && aggregate.name != "MAX";
}

}  // namespace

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

std::optional<Copy> as_copy(const Query& query, const Shapes& shapes) {
  const Read* source = sole<Read>(query.where);
  if (source == nullptr || !is_row_wise(query) || !can_be_nested(query) ||
      contains<Expression>(query.projection))
    return std::nullopt;
  const Columns& columns = shapes.columns(source->table);
  if (!std::ranges::is_permutation(columns_of(query), columns) ||
      !std::ranges::is_permutation(source->bindings, read("", columns).bindings))
    return std::nullopt;
  return Copy{source->table, !query.distinct};
}

}  // namespace sparqal
