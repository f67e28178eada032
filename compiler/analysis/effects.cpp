#include "compiler/analysis/effects.hpp"

#include <cmath>
#include <cstdlib>

#include "compiler/syntax/operators.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal {
namespace {

bool picks_by_luck(const Aggregate& aggregate) {
  return !find_function(aggregate.name)->deterministic && !is_sorted_aggregate(aggregate);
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

/// A floating-point result is at worst INF. An exact one may have more digits than a store holds.
bool may_overflow(const Call& call, const Variables& known) {
  const auto is_exact = [&](const Expression& operand) {
    return !value_of(operand, known).is(~kOtherNumber);
  };
  const auto is_fraction = [](const Expression& factor) {
    const Term* constant = as<Term>(factor);
    return constant != nullptr && Value::of(*constant).is(kNumber) &&
           std::abs(std::strtod(constant->text.c_str(), nullptr)) <= 1;
  };
  if (!std::ranges::all_of(call.arguments, is_exact)) return false;
  if (call.name == "*") return std::ranges::none_of(call.arguments, is_fraction);
  // A divisor that cannot be zero is a count or a constant. Any other may be tiny.
  return call.name != "/" || value_of(call.arguments[1], known).may_be_zero ||
         is_fraction(call.arguments[1]);
}

bool may_fail(const Call& call, const Variables& known) {
  static const Names kArithmetic{"+", "-", "*", "/"};
  static const Names kTotal{"BOUND",   "COALESCE", "DATATYPE",  "IF",        "LANG",  "STR",
                            "isBlank", "isIRI",    "isLiteral", "isNumeric", "isURI", "sameTerm"};
  if (call.kind == Call::Kind::Operator)
    return kArithmetic.contains(call.name) && may_overflow(call, known);
  // A tiny divisor makes a quotient of any length.
  if (is_added_function(call))
    return call.name == "MOD" && value_of(call.arguments[1], known).may_be_zero;
  return call.kind == Call::Kind::Custom || !kTotal.contains(call.name);
}

/// The patterns of an EXISTS are left to the caller.
template <class Node>
bool computing_may_fail(const Node& node, Variables known) {
  static const Names kTotal{"COUNT", "MAX", "MIN", "SAMPLE"};
  // What the pattern does not bind may still come from outside it.
  for (const std::string& name : mentioned(node))
    known.try_emplace(name, Value::of(kUnbound | kBound));
  bool found = false;
  walk<Expression>(node, [&](const Expression& part) {
    found = found || is<Window>(part) || (is<Call>(part) && may_fail(*as<Call>(part), known)) ||
            (is<Aggregate>(part) && !kTotal.contains(as<Aggregate>(part)->name));
    return !found && !is<Exists>(part);
  });
  return found;
}

}  // namespace

bool varies(const Call& call) {
  if (call.kind == Call::Kind::Custom) return is_foreign(call) && !is_sorting(call);
  return call.kind == Call::Kind::BuiltIn && !find_function(call.name)->deterministic;
}

bool is_deterministic(const Query& query, const Shapes& shapes) {
  return deterministic(query, shapes);
}
bool is_deterministic(const Group& group, const Shapes& shapes) {
  return deterministic(group, shapes);
}
bool is_deterministic(const Expression& expression, const Shapes& shapes) {
  return deterministic(expression, shapes) && !sorts(expression);
}

bool may_fail(const Expression& expression, const Variables& known) {
  return contains<Exists>(expression) || computing_may_fail(expression, known);
}

bool may_fail(const Query& query, const Shapes& shapes) {
  const auto group_may_fail = [&](const Group& group) {
    const Variables known = shapes.unfiltered(group.elements).variables;
    return std::ranges::any_of(group.elements, [&](const Element& element) {
      return is<Service>(element) ||
             (is<Filter, Bind>(element) && computing_may_fail(element, known));
    });
  };
  const auto modifiers_may_fail = [&](Query select) {
    const Variables known = shapes.of(std::exchange(select.where, {})).variables;
    return computing_may_fail(select, known);
  };
  return contains<Group>(query, group_may_fail) || contains<Query>(query, modifiers_may_fail);
}

bool may_refuse(const Statement& statement) {
  return contains<Statement>(statement, kIs<Refuse>) || has_operator(statement);
}

bool may_run_on_more_rows(const Expression& expression, const Variables& known,
                          const Shapes& shapes) {
  return is_deterministic(expression, shapes) && !may_fail(expression, known);
}

bool may_run_before(const Statement& statement, std::span<const Statement> earlier,
                    const Shapes& shapes) {
  if (std::ranges::none_of(earlier, may_refuse)) return true;
  bool fails = false;
  each_query(statement, [&](const Query& query) { fails = fails || may_fail(query, shapes); });
  return !fails && !may_refuse(statement);
}

}  // namespace sparqal
