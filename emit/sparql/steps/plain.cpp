#include "emit/sparql/steps/plain.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "compiler/syntax/rewrite/paths.hpp"

namespace sparqal::emit {
namespace {

bool binds_all(const Element& element, const Shapes& shapes) {
  const Columns scope = in_scope(element);
  const Shape shape = shapes.of(element);
  return shape.has_no_rows || shape.binds({scope.begin(), scope.end()});
}

}  // namespace

bool has_path(const Element& element) {
  return contains<Path>(element, std::not_fn(&Path::is_step));
}

bool is_match(const Element& element) {
  return is<Triple, Graph, Read>(element) && !has_path(element);
}

bool is_look_up(const Group& group, const Shapes& shapes) {
  const auto fits = [&](const Element& element) {
    return is<Filter>(element) ? !contains<Exists>(element)
                               : is_match(element) && binds_all(element, shapes);
  };
  return std::ranges::any_of(group.elements, is_match) && std::ranges::all_of(group.elements, fits);
}

bool is_wide(const Group& group) {
  constexpr std::size_t kMostMatches = 14;
  std::size_t matches = 0;
  walk<Element>(group, [&](const Element& element) {
    if (const Read* table = as<Read>(element)) matches += table->bindings.size();
    if (is<Triple>(element)) ++matches;
    return is<Graph>(element);
  });
  return matches > kMostMatches;
}

bool can_be_merged(const Group& group, const Shapes& shapes) {
  return std::ranges::all_of(group.elements, [&](const Element& element) {
    return is<Filter>(element) || (is_joined(element) && binds_all(element, shapes));
  });
}

bool can_be_joined(const Element& operand, const Shapes& shapes) {
  if (const Query* select = as<Query>(operand)) {
    const Shape shape = shapes.of(*select);
    const Shape matched = shapes.unfiltered(select->where.elements);
    const auto is_plain = [&](const Selection& column) {
      const Value value = shape[column.target.text];
      // A filter that drops the rows without it may see a value from the other operand.
      if (const std::string* copied = copied_variable(column))
        return !value.is_bound() || matched.binds({*copied});
      return !select->group_by.empty() && value.is(kNumber | kUnbound);
    };
    return !select->is_sliced() && std::ranges::all_of(select->projection, is_plain) &&
           computed_in({{operand}}).empty() && !contains<Exists>(operand) &&
           !has_unbound_keys(*select, shapes) && !contains<Group>(operand, is_wide);
  }
  if (const Union* ways = as<Union>(operand)) {
    return binds_all(operand, shapes) && std::ranges::all_of(ways->branches, [&](const Group& way) {
             return is_look_up(way, shapes);
           });
  }
  if (is<Values>(operand)) {
    return binds_all(operand, shapes) &&
           !contains<Term>(operand, [](const Term& term) { return term.is(Term::Kind::Literal); });
  }
  return !contains<Path>(operand, repeats);
}

void drop_limits(Group& pattern) {
  if (Group* inner = sole<Group>(pattern)) return drop_limits(*inner);
  Query* select = sole<Query>(pattern);
  if (select == nullptr || select->offset || (select->limit && count_of(*select->limit) == 0))
    return;
  select->limit.reset();
  select->order_by.clear();
}

bool tests_sub_select(const Query& query, const Shapes& /*shapes*/) {
  return contains<Exists>(query, [](const Exists& test) { return contains<Query>(test); });
}

bool has_unbound_keys(const Query& query, const Shapes& shapes) {
  const Columns keys = is_grouped(query) ? group_variables(query)
                       : query.distinct  ? used_by(query.projection, query.where)
                                         : Columns{};
  const Shape rows = shapes.of(query.where);
  return keys.size() > 1 && !rows.has_no_rows && !rows.binds({keys.begin(), keys.end()});
}

Names ragged_in(const Group& group, const Shapes& shapes) {
  Names ragged;
  walk<Element>(group, [&](const Element& element) {
    if (const Query* select = as<Query>(element);
        select != nullptr && has_unbound_keys(*select, shapes))
      std::ranges::copy(columns_of(*select), std::inserter(ragged, ragged.end()));
    const Union* ways = as<Union>(element);
    if (ways == nullptr) return is<Group, Query>(element);
    for (const std::string& name : in_scope(element)) {
      const auto lacks_it = [&](const Group& way) { return !has(in_scope(way), name); };
      if (std::ranges::any_of(ways->branches, lacks_it)) ragged.insert(name);
    }
    return true;
  });
  return ragged;
}

Names computed_in(const Group& group, bool with_aggregates) {
  Names computed;
  for (const Element& element : group.elements) {
    if (const Bind* bind = as<Bind>(element)) computed.insert(bind->target.text);
    if (is<Values>(element)) computed.merge(mentioned(element));
    if (const Group* inner = as<Group>(element))
      computed.merge(computed_in(*inner, with_aggregates));
    if (const Union* ways = as<Union>(element)) {
      for (const Group& way : ways->branches) computed.merge(computed_in(way, with_aggregates));
    }
    const Query* select = as<Query>(element);
    if (select == nullptr) continue;
    const Names inside = computed_in(select->where, with_aggregates);
    for (const Selection& column : select->projection) {
      const std::string* copied = copied_variable(column);
      if (copied != nullptr ? inside.contains(*copied)
                            : with_aggregates || !has_aggregate(*column.value))
        computed.insert(column.target.text);
    }
  }
  return computed;
}

}  // namespace sparqal::emit
