#include "compiler/optimise/substitute.hpp"

namespace sparqal {

Query as_sub_select(Query definition, const Read& read) {
  const Names inside = mentioned(definition);
  const Columns columns = columns_of(definition);
  Names wanted = mentioned(read);
  Names taken = inside;
  taken.insert(wanted.begin(), wanted.end());
  NameSupply names(std::move(taken));

  Renaming renaming;
  for (const Read::Binding& binding : read.bindings) {
    if (has(columns, binding.column)) renaming[binding.column] = binding.variable.text;
  }
  for (const std::string& name : inside) {
    if (wanted.contains(name) && !renaming.contains(name)) renaming[name] = names.fresh(name);
  }
  rename(definition, renaming);

  // A column that is not read must not be seen outside, but may count for DISTINCT or grouping.
  Query outer;
  for (const std::string& column : columns_of(definition)) {
    if (wanted.contains(column)) outer.projection.push_back({variable(column)});
  }
  if (outer.projection.size() == columns.size()) return definition;
  outer.where.elements.push_back({std::move(definition)});
  return outer;
}

void each_open_read(Query& query, const std::function<void(Element&, const Scope&)>& f) {
  if (!can_be_nested(query)) return;
  walk_scopes(query, [&](Element& element, const Scope& scope) {
    if (!is<Read>(element)) return scope.inside(element).matches_default_graph();
    f(element, scope);
    return false;
  });
}

bool put_for_reads(Query& query, const std::string& table, const Query& definition) {
  bool changed = false;
  each_open_read(query, [&](Element& element, const Scope& /*scope*/) {
    const Read read = *as<Read>(element);
    if (read.table != table) return;
    element = {as_sub_select(definition, read)};
    changed = true;
  });
  return changed;
}

int count_elements(const Query& query) {
  int elements = 0;
  each<Element>(query, [&](const Element& /*element*/) { ++elements; });
  return elements;
}

int nesting_depth(const Query& query) {
  int deepest = 0;
  each_query(query.where,
             [&](const Query& inner) { deepest = std::max(deepest, nesting_depth(inner)); });
  return deepest + 1;
}

}  // namespace sparqal
