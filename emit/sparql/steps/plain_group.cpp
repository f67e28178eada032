#include "emit/sparql/steps/plain_group.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "emit/sparql/steps/plain.hpp"

namespace sparqal::emit {
namespace {

/// Stands for no value in a key.
constexpr const char* kNoValue = "urn:sparqal:none";

void add_conjuncts(Expression condition, std::vector<Expression>& conjuncts) {
  Call* call = as<Call>(condition);
  if (call == nullptr || call->name != "&&" || !contains<Exists>(condition))
    return conjuncts.push_back(std::move(condition));
  for (Expression& part : call->arguments) add_conjuncts(std::move(part), conjuncts);
}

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

/// To DISTINCT and GROUP BY, a computed term may differ from the same one stored.
void store_computed_keys(Query& query, Steps& steps) {
  const auto has_computed = [&](const Element& rows, const Columns& keys) {
    const Names computed = computed_in({{rows}});
    const Shape shape = steps.shapes.of(rows);
    return std::ranges::any_of(keys, [&](const std::string& name) {
      return computed.contains(name) && !shape[name].is(kNumber);
    });
  };
  if (has_computed({query.where}, group_variables(query)))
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

}  // namespace

std::vector<Expression> take_conditions(Group& group) {
  std::vector<Expression> conditions;
  for (Element& element : group.elements) {
    if (Filter* filter = as<Filter>(element))
      add_conjuncts(std::move(filter->condition), conditions);
  }
  std::erase_if(group.elements, kIs<Filter>);
  return conditions;
}

PlainGroup::PlainGroup(Group group, Steps& steps) : steps_(steps) {
  std::vector<Expression> conditions = take_conditions(group);
  for (Element& element : group.elements) {
    if (Bind* computed = as<Bind>(element)) bind(std::move(*computed));
    else if (Optional* optional = as<Optional>(element)) left_join(std::move(optional->pattern));
    else if (Minus* minus = as<Minus>(element)) subtract(std::move(minus->pattern));
    else join(std::move(element));
  }
  // A step then holds only the rows that pass the cheap tests.
  std::ranges::stable_partition(conditions,
                                [](const auto& test) { return !contains<Exists>(test); });
  for (Expression& condition : conditions) filter(std::move(condition));
}

void PlainGroup::bind(Bind bind) {
  hide_strangers(bind.value);
  replace_tests(bind.value);
  append(rows_, std::move(bind));
}

void PlainGroup::hide_strangers(Expression& expression) {
  const Names names = mentioned(expression);
  const Names seen = known(names);
  Renaming strangers;
  for (const std::string& name : names) {
    if (!seen.contains(name)) strangers[name] = steps_.names.fresh(name);
  }
  rename(expression, strangers);
}

void PlainGroup::store_if_computed(const Names& variables) {
  const Names computed = computed_in(rows_);
  if (std::ranges::any_of(variables, [&](const auto& name) { return computed.contains(name); }))
    store();
}

Keys PlainGroup::keys_for(const Names& variables) {
  Keys keys{.given = variables};
  const Shape before = shape();
  const auto add = [&](const std::string& stem, Expression value) {
    keys.columns.push_back(steps_.names.fresh(stem));
    append(rows_, Bind{std::move(value), variable(keys.columns.back())});
  };
  for (const std::string& name : variables) {
    if (before.binds({name})) keys.columns.push_back(name);
    else add(name + "_key", built_in("COALESCE", variable(name), iri(kNoValue)));
  }
  if (variables.empty()) add("key", {iri(kNoValue)});
  if (!steps_.can_repeat(rows_))
    steps_.refuse("an `OPTIONAL`, `MINUS` or `EXISTS` on rows that vary", "assign them with `LET`");
  if (!is_look_up(rows_, steps_.shapes)) store();

  Names columns = variables;
  columns.insert(keys.columns.begin(), keys.columns.end());
  Query distinct = select_distinct({columns.begin(), columns.end()}, rows_);
  if (Read* table = sole<Read>(distinct.where)) {
    std::erase_if(table->bindings,
                  [&](const Read::Binding& cell) { return !columns.contains(cell.variable.text); });
  }
  keys.rows = steps_.stored(std::move(distinct));
  return keys;
}

void make_plain(Query& query, Steps& steps) {
  if (is_grouped(query) && !query.values &&
      (tests_groups(query.projection, query.having, query.order_by) || has_stranger(query))) {
    Query grouped = lift_aggregates(query, steps.names);
    query.where.elements.insert(query.where.elements.begin(), {std::move(grouped)});
  }
  PlainGroup where(std::move(query.where), steps);
  // A test may use what is selected before it.
  if (!is_grouped(query) && tests_groups(query.projection, query.order_by)) {
    for (Selection& column : query.projection) {
      if (column.value) where.bind({*std::exchange(column.value, std::nullopt), column.target});
    }
  }
  const auto replace = [&](Expression& expression) {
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
