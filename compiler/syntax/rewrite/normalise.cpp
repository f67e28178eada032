#include "compiler/syntax/rewrite/normalise.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"

namespace sparqal {
namespace {

void expand_star(Query& query) {
  if (!query.star) return;
  const Columns columns = columns_of(query);
  if (query.form == Query::Form::Select) {
    query.projection = select(columns, {}).projection;
    query.star = false;
  } else if (!columns.empty()) {
    for (const std::string& column : columns) query.described.push_back(variable(column));
    query.star = false;
  }
}

/// `COUNT(DISTINCT *)` is the one construct that sees variables that it does not name.
void fence_distinct_rows(Query& query) {
  if (!counts_distinct_rows(query)) return;
  if (sole<Query>(query.where) != nullptr) return;
  const Columns visible = in_scope(query.where);
  query.where = group_of(select(visible, std::move(query.where)));
}

void move_values_into_where(Query& query) {
  if (!query.values || is_grouped(query) || !query.having.empty()) return;
  query.where = group_of(std::move(query.where), std::move(*query.values));
  query.values.reset();
}

void drop_repeats(Query& query) {
  Names seen;
  std::erase_if(query.projection,
                [&](const Selection& s) { return !seen.insert(s.target.text).second; });
  for (GroupKey& key : query.group_by) {
    if (key.alias && key.value == Expression{*key.alias}) key.alias.reset();
  }
}

/// Some parsers take `GROUP BY (?a AS ?b)` for `GROUP BY ?a`.
void bind_renamed_keys(Query& query, NameSupply& names) {
  for (GroupKey& key : query.group_by) {
    if (!key.alias || variable_name(key.value) == nullptr) continue;
    end_with_bind(query, {std::exchange(key.value, {*key.alias}), *key.alias}, names);
    key.alias.reset();
  }
}

/// Some parsers refuse `SELECT (COUNT(*) AS ?n) (2 * ?n AS ?m)`, but take it around a grouping.
void group_before_reusing_columns(Query& query, NameSupply& names) {
  if (!is_grouped(query) || query.values) return;
  Names computed;
  for (const Selection& column : query.projection) {
    if (!column.value) continue;
    if (!common(mentioned(*column.value), computed).empty())
      return group_in_sub_select(query, names);
    computed.insert(column.target.text);
  }
}

/// In `SELECT (?s + 1 AS ?s)`, the old `?s` gets a new name wherever it is meant: everywhere but
/// in the column itself and in ORDER BY outside aggregates.
void rename_shadowed(Query& query, NameSupply& names) {
  Columns old = in_scope(query.where);
  for (const std::string& name : group_variables(query)) old.push_back(name);
  if (query.values) {
    for (const Term& term : query.values->variables) old.push_back(term.text);
  }

  Renaming renaming;
  for (Selection& selection : query.projection) {
    const std::string& name = selection.target.text;
    if (!selection.value) continue;
    if (has(old, name)) renaming[name] = names.fresh(name + "_old");
    // Nothing binds it, but to some parsers the mention alone puts it in scope.
    else if (mentioned(selection.value).contains(name))
      rename(selection.value, {{name, names.fresh(name + "_old")}});
  }
  if (renaming.empty()) return;
  rename(query.where, renaming);
  rename(query.group_by, renaming);
  rename(query.having, renaming);
  rename(query.values, renaming);
  for (Selection& selection : query.projection) rename(selection.value, renaming);
  walk<Aggregate>(query.order_by, [&](Aggregate& aggregate) {
    rename(aggregate, renaming);
    return false;
  });
}

void name_blank_nodes(Query& query, NameSupply& names) {
  Renaming variables;
  each<Element>(query, [&](Element& element) {
    if (!is<Triple>(element)) return;
    each<Term>(element, [&](Term& term) {
      if (!term.is(Term::Kind::Blank)) return;
      if (!variables.contains(term.text)) variables[term.text] = names.fresh("_any");
      term = {Term::Kind::Variable, variables[term.text], "", term.span};
    });
  });
}

}  // namespace

void normalise(Query& query) {
  NameSupply names(mentioned(query));
  each<Query>(query, [&](Query& select) {
    select.reduced = false;  // Keeping every duplicate is one of the answers that REDUCED allows.
    expand_star(select);
    drop_repeats(select);
    bind_renamed_keys(select, names);
    move_values_into_where(select);
    fence_distinct_rows(select);
    rename_shadowed(select, names);
    group_before_reusing_columns(select, names);
  });
  name_blank_nodes(query, names);
}

void unwrap_negation(Ask& test) {
  const Query& query = test.query;
  const Filter* filter = sole<Filter>(query.where);
  const Exists* exists = filter != nullptr ? as<Exists>(filter->condition) : nullptr;
  if (exists == nullptr || is_grouped(query) || query.is_sliced() || !query.having.empty()) return;
  test.expected = test.expected != exists->negated;
  test.query.where = Group(exists->pattern);
  unwrap_negation(test);
}

}  // namespace sparqal
