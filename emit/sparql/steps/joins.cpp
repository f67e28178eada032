// Joins and OPTIONALs, on variables that both sides always bind. Any other is compared by a filter:
//
//     L OPTIONAL { R FILTER(?n > ?m) }   ==>   step ← SELECT * { KEYS(L, ?m) R FILTER(?n > ?m) };
//                                              L OPTIONAL { step }

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/steps/plain.hpp"
#include "emit/sparql/steps/plain_group.hpp"

namespace sparqal::emit {

void PlainGroup::join(Element operand) {
  const Shapes& shapes = steps_.shapes;
  if (const Service* service = as<Service>(operand)) {
    if (!service->silent || !steps_.distrusts.silent_services || !steps_.has_tables() ||
        service->name.is_variable())
      return rows_.elements.push_back(std::move(operand));
    return join_plain(steps_.stored(steps_.attempted(*service)));
  }
  if (const Triple* triple = as<Triple>(operand);
      triple != nullptr && join_path(*triple, std::nullopt))
    return;
  if (const Graph* graph = as<Graph>(operand); graph != nullptr && has_path(operand)) {
    for (const Element& triple : graph->pattern.elements) {
      if (!join_path(*as<Triple>(triple), graph->name))
        join_plain({Graph{graph->name, {{triple}}}});
    }
    return;
  }
  if (Group* group = as<Group>(operand)) {
    Group inside = plain(std::move(*group), steps_);
    if (rows_.elements.empty()) {
      rows_ = std::move(inside);
    } else if (inside.elements.size() == 1 && is_joined(inside.elements[0])) {
      join_plain(std::move(inside.elements[0]));
    } else if (can_be_merged(inside, shapes) && shape().binds(known(in_scope(inside)))) {
      for (Element& element : inside.elements) {
        if (is<Filter>(element)) rows_.elements.push_back(std::move(element));
        else join_plain(std::move(element));
      }
    } else {
      join_plain(steps_.stored(std::move(inside)));
    }
    return;
  }
  // Some stores ignore a VALUES with no rows.
  if (const Values* values = as<Values>(operand); values != nullptr && values->rows.empty())
    operand = {select(in_scope(operand), no_rows())};
  if (Query* select = as<Query>(operand)) make_plain(*select, steps_);
  if (Union* ways = as<Union>(operand)) {
    for (Group& way : ways->branches) way = plain(std::move(way), steps_);
  }
  join_plain(std::move(operand));
}

void PlainGroup::join_plain(Element operand) {
  const Shapes& shapes = steps_.shapes;
  const Query* select = as<Query>(operand);
  // VALUES may lose a language tag.
  const bool has_tag = is<Values>(operand) && contains<Term>(operand, [](const Term& term) {
                         return term.qualifier.starts_with('@');
                       });
  if (rows_.elements.empty() && (select == nullptr || !select->is_sliced()) && !has_tag)
    return rows_.elements.push_back(std::move(operand));
  settle();
  if (!can_be_joined(operand, shapes)) operand = steps_.stored(Group{{std::move(operand)}});
  const Names shared = known(in_scope(operand));
  store_if_computed(shared);

  const Shape left = shape();
  const Shape right = shapes.of(operand);
  std::vector<Element> afterwards;
  for (const std::string& name : shared) {
    if (left.binds({name}) && right.binds({name})) continue;
    // A side that always has the value keeps the name.
    const Term first = left.binds({name}) ? variable(name) : steps_.fresh(name);
    const Term second = right.binds({name}) ? variable(name) : steps_.fresh(name);
    rename(rows_, {{name, first.text}});
    rename(operand, {{name, second.text}});
    afterwards.push_back({Filter{compatible(first, second)}});
    if (first.text != name && second.text != name)
      afterwards.push_back({Bind{built_in("COALESCE", first, second), variable(name)}});
  }
  rows_.elements.push_back(std::move(operand));
  std::ranges::move(afterwards, std::back_inserter(rows_.elements));
}

void PlainGroup::settle() {
  const auto is_loose = [&](const Element& operand) {
    return !can_be_joined(operand, steps_.shapes);
  };
  const bool has_no_operand = std::ranges::none_of(rows_.elements, is_joined);
  if (!rows_.elements.empty() && (has_no_operand || std::ranges::any_of(rows_.elements, is_loose)))
    store();
}

void PlainGroup::add_optional(Group matches) {
  // A table with gaps is read by OPTIONALs of its own, and a later filter may be moved among them.
  const bool has_gaps = !is_look_up(matches, steps_.shapes);
  append(rows_, Optional{std::move(matches)});
  if (has_gaps && steps_.distrusts.nested_optionals && steps_.has_tables()) store();
}

void PlainGroup::left_join(Group pattern) {
  const Shapes& shapes = steps_.shapes;
  std::vector<Expression> conditions = take_conditions(pattern);
  const Shape right = shapes.of(pattern);
  const Columns brought = in_scope(pattern);
  const Names shared = known(brought);
  Names outer = shared;
  outer.merge(known(mentioned(conditions)));

  if (!shared.empty() && shape().binds(outer) && right.binds(outer)) {
    for (Expression& condition : conditions) append(pattern, Filter{std::move(condition)});
    pattern = plain(std::move(pattern), steps_);
    if (!is_look_up(pattern, shapes)) pattern = {{steps_.stored(std::move(pattern))}};
    settle();
    if (contains<Exists>(rows_) && steps_.has_tables()) store();
    store_if_computed(shared);
    return add_optional(std::move(pattern));
  }

  const Keys keys = keys_for(outer);
  Group matches{{keys.rows, {std::move(pattern)}}};
  for (Expression& condition : conditions) append(matches, Filter{std::move(condition)});
  Columns columns = keys.columns;
  std::ranges::copy_if(brought, std::back_inserter(columns),
                       [&](const std::string& name) { return !has(keys.columns, name); });
  Optional optional{{{steps_.stored(select(columns, plain(std::move(matches), steps_)))}}};
  std::vector<Element> merged;
  for (const std::string& name : shared) {
    if (has(keys.columns, name)) continue;
    const Term first = steps_.fresh(name);
    const Term second = steps_.fresh(name);
    rename(rows_, {{name, first.text}});
    rename(optional, {{name, second.text}});
    merged.push_back({Bind{built_in("COALESCE", first, second), variable(name)}});
  }
  add_optional(std::move(optional.pattern));
  std::ranges::move(merged, std::back_inserter(rows_.elements));
}

}  // namespace sparqal::emit
