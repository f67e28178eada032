#include "emit/sparql/steps/plain_group.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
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

void take_as_unbound(Expression& expression, const Names& names) {
  const std::string* name = variable_name(expression);
  if (name != nullptr && names.contains(*name)) expression = no_value();
  const std::span<Expression> arguments = arguments_of(expression);
  for (Expression& argument : arguments) take_as_unbound(argument, names);
  if (!is<Call>(expression) || !has(arguments, no_value())) return;
  if (is_call(expression, {"BOUND"})) expression = {boolean(false)};
  else if (is_call(expression, {"IF", "IN", "NOT IN"})
               ? arguments[0] == no_value()
               : !is_call(expression, {"COALESCE", "&&", "||"}))
    expression = no_value();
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
  // A walk comes last among the operands around it, which may tell it where to start.
  const auto is_no_walk = [](const Element& operand) {
    return !is<Triple>(operand) || !contains<Path>(operand, repeats);
  };
  for (auto run = group.elements.begin(); run != group.elements.end();) {
    const auto end = std::find_if_not(run, group.elements.end(), is_joined);
    std::stable_partition(run, end, is_no_walk);
    run = std::find_if(end, group.elements.end(), is_joined);
  }
  for (Element& element : group.elements) {
    if (Bind* computed = as<Bind>(element)) bind(std::move(*computed));
    else if (Optional* optional = as<Optional>(element)) left_join(std::move(optional->pattern));
    else if (Minus* minus = as<Minus>(element)) subtract(std::move(minus->pattern));
    else join(std::move(element));
  }
  // A step then holds only the rows that pass the cheap tests.
  std::stable_partition(conditions.begin(), conditions.end(),
                        [](const auto& test) { return !contains<Exists>(test); });
  for (Expression& condition : conditions) filter(std::move(condition));
}

void PlainGroup::bind(Bind bind) {
  hide_strangers(bind.value);
  replace_tests(bind.value);
  store_if_ragged(mentioned(bind.value));
  append(rows_, std::move(bind));
}

void PlainGroup::hide_strangers(Expression& expression, const Columns& selected) {
  Names strangers = mentioned(expression);
  for (const std::string& name : known(strangers)) strangers.erase(name);
  for (const std::string& name : selected) strangers.erase(name);
  if (strangers.empty()) return;
  take_as_unbound(expression, strangers);
  // Those that are left belong to an EXISTS.
  Renaming own;
  for (const std::string& name : strangers) own[name] = steps_.names.fresh(name);
  rename(expression, own);
}

void PlainGroup::store_if_computed(const Names& variables) {
  const Names computed = computed_in(rows_);
  if (std::ranges::any_of(variables, [&](const auto& name) { return computed.contains(name); }))
    store();
}

void PlainGroup::store_if_ragged(const Names& used) {
  if (!steps_.has_tables()) return;
  const auto is_used = [&](const std::string& name) { return used.contains(name); };
  if (std::ranges::any_of(ragged_in(rows_, steps_.shapes), is_used)) store();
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

}  // namespace sparqal::emit
