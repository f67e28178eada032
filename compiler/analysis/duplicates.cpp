#include "compiler/analysis/duplicates.hpp"

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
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

void collect_blind_reads(const Query& query, bool as_set, std::set<const Read*>& blind) {
  const bool is_plain = can_be_nested(query) && !contains<Call>(query, varies);
  const bool ignores = is_plain && (ignores_duplicates(query) || (as_set && is_row_wise(query)));
  const std::function<void(const Group&, bool)> visit = [&](const Group& group, bool is_blind) {
    for (const Element& element : group.elements) {
      if (const Query* select = as<Query>(element)) collect_blind_reads(*select, is_blind, blind);
      else if (is<Read>(element) && is_blind) blind.insert(as<Read>(element));
      else
        walk<Group>(element, [&](const Group& inner) {
          visit(inner, is_blind || (is_plain && is<Minus, Filter, Bind>(element)));
          return false;
        });
    }
  };
  visit(query.where, ignores);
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

bool keeps_groups_apart(const Query& query) { return !query.is_sliced() && !has_window(query); }

bool keeps_apart(const Query& query, const std::string& name) {
  return keeps_groups_apart(query) && (!is_grouped(query) || has(group_variables(query), name));
}

Renaming sources_of(const Query& query, const Names& columns, const Shapes& shapes) {
  const Names bound = columns.empty() ? Names{} : shapes.unfiltered(query.where.elements).certain();
  Renaming sources;
  for (const Selection& selection : query.projection) {
    const std::string* source = copied_variable(selection);
    if (source == nullptr || !columns.contains(selection.target.text)) continue;
    if (is_grouped(query)) {
      const auto key = std::ranges::find_if(query.group_by, [&](const GroupKey& candidate) {
        return candidate.alias ? candidate.alias->text == *source
                               : candidate.value == Expression{variable(*source)};
      });
      source = key != query.group_by.end() ? variable_name(key->value) : nullptr;
    }
    if (source != nullptr && bound.contains(*source)) sources[selection.target.text] = *source;
  }
  return sources;
}

std::set<const Read*> reads_blind_to_duplicates(const Query& query, bool as_set) {
  std::set<const Read*> blind;
  collect_blind_reads(query, as_set, blind);
  return blind;
}

Names tables_blind_to_duplicates(const Block& block) {
  Names blind = count_assignments(block).tables();
  for (std::size_t before = 0; before != blind.size();) {
    before = blind.size();
    const auto look = [&](const Query& query, bool as_set) {
      const std::set<const Read*> harmless = reads_blind_to_duplicates(query, as_set);
      each<Read>(query, [&](const Read& read) {
        if (!harmless.contains(&read)) blind.erase(read.table);
      });
    };
    each<Statement>(block, [&](const Statement& statement) {
      const auto as_bag = [&](const Query& query) { look(query, false); };
      if (const Assign* assign = as<Assign>(statement))
        look(assign->query, blind.contains(assign->table));
      else each_own_query(statement, as_bag);
    });
  }
  return blind;
}

Names bound_at(const Group& group, std::size_t at, const Shapes& shapes) {
  const Element& element = group.elements[at];
  if (is_joined(element)) return shapes.of(element).certain();
  return shapes
      .unfiltered({group.elements.data(), is<Filter>(element) ? group.elements.size() : at})
      .certain();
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
