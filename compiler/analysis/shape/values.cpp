#include "compiler/analysis/shape/values.hpp"

#include <bit>
#include <cmath>
#include <cstdlib>

#include "compiler/syntax/names.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal {
namespace {

/// `type` is the local name of a datatype of XML Schema.
std::optional<double> number_in(const std::string& text, std::string_view type) {
  const char* alphabet = type == "integer"   ? "+-0123456789"
                         : type == "decimal" ? "+-0123456789."
                         : type == "double"  ? "+-0123456789.eE"
                                             : "";
  if (text.empty() || text.find_first_not_of(alphabet) != std::string::npos) return std::nullopt;
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  return *end == '\0' ? std::optional(number) : std::nullopt;
}

Kinds kinds_of(Function::Result result) {
  switch (result) {
    case Function::Result::Iri: return kIri;
    case Function::Result::Blank: return kBlank;
    case Function::Result::Number: return kNumber;
    case Function::Result::String: return kString;
    case Function::Result::Text: return kString | kOtherLiteral;
    case Function::Result::Boolean: return kOtherLiteral;
    case Function::Result::Literal: return kLiteral;
    case Function::Result::Any: break;
  }
  return kBound;
}

Kinds kinds_of_cast(const std::string& datatype) {
  if (datatype == xsd("double")) return kDouble;
  return datatype == xsd("integer") || datatype == xsd("decimal") ? kOtherNumber : kLiteral;
}

/// The result is as it says if the operand is of these kinds, and else may be of the `others`.
void depend_on(Value& result, const Value& operand, Kinds kinds, Kinds others = kUnbound) {
  if (operand.is(kinds)) return;
  result.possible |= others;
  const std::optional<Assumptions> needed = operand.needs_to_be(kinds);
  if (needed) add(result.conditions, *needed);
  else result.own |= others;
}

/// A value of the kinds `result`, unless an operand is not of the `kinds`.
Value provided(Kinds result, const std::vector<Value>& operands, Kinds kinds) {
  Value value = Value::of(result);
  for (const Value& operand : operands) depend_on(value, operand, kinds);
  return value;
}

/// The kinds of number that an operation on these gives.
Kinds promoted(const std::vector<Value>& operands) {
  const auto is_double = [](const Value& operand) { return operand.is(kDouble | kUnbound); };
  const auto is_no_double = [](const Value& operand) { return operand.is(~kDouble); };
  if (std::ranges::any_of(operands, is_double)) return kDouble;
  return std::ranges::all_of(operands, is_no_double) ? kOtherNumber : kNumber;
}

/// The result of an operation that cannot fail on numbers.
Value arithmetic(const std::vector<Value>& operands) {
  Value result = Value::of(promoted(operands));
  // Some stores add dates and durations.
  for (const Value& operand : operands)
    depend_on(result, operand, kNumber,
              operand.is(kNumber | kUnbound) ? kUnbound : kUnbound | kOtherLiteral);
  return result;
}

Value value_of_mathematics(const Call& call, const std::vector<Value>& arguments) {
  const Kinds kinds = call.name == "MOD" ? promoted(arguments) : kDouble;
  const bool is_total = call.name == "EXP" || (call.name == "POW" && is_real_power(call)) ||
                        (call.name == "MOD" && !arguments[1].may_be_zero);
  return is_total ? provided(kinds, arguments, kNumber) : Value::of(kUnbound | kinds);
}

Value least_or_greatest(const std::vector<Value>& candidates) {
  Value any;
  for (const Value& candidate : candidates) any.include(candidate);
  // It has a value if all are of one kind. Of those that they may share, numbers are the likeliest.
  Kinds shared = kBound;
  for (const Value& candidate : candidates)
    shared &= candidate.possible | (candidate.is(~kNumber) ? 0 : kNumber);
  const Kinds kind = (shared & kNumber) != 0 ? kNumber : (shared & kIri) != 0 ? kIri : kString;
  any.include(provided(0, candidates, kind));
  return any;
}

Value first_bound(const std::vector<Value>& candidates) {
  Value result;
  bool hoped_bound = false;
  for (const Value& candidate : candidates) {
    result.include(candidate);
    hoped_bound = hoped_bound || (candidate.own & kUnbound) == 0;
    if (!candidate.is_bound()) continue;
    result.keep_only(kBound);
    return result;
  }
  result.possible |= kUnbound;
  result.own = hoped_bound ? result.own & kBound : result.own | kUnbound;
  return result;
}

Value value_of_sorting(std::string_view name, const std::vector<Value>& arguments) {
  if (name == "over" && !arguments.empty()) return arguments[0];
  const bool counts =
      name == "row-number" || name == "rank" || name == "dense-rank" || name == "count";
  return Value::of(counts ? kOtherNumber : kUnbound | kBound);
}

bool is_comparison(const Call& call) {
  return call.kind == Call::Kind::Operator && Names{"<", "<=", ">", ">="}.contains(call.name);
}

Value value_of_call(const Call& call, const std::vector<Value>& arguments) {
  if (is_sorting(call)) return value_of_sorting(sorting_name(call), arguments);
  if (call.name == xsd("double") && arguments.size() == 1)
    return provided(kDouble, arguments, kNumber);
  if (call.kind == Call::Kind::Custom)
    return Value::of(kUnbound | (is_foreign(call) ? kBound : kinds_of_cast(call.name)));
  if (call.kind == Call::Kind::Operator) {
    if (call.name == "+" || call.name == "-" || call.name == "*") return arithmetic(arguments);
    if (is_comparison(call)) return provided(kOtherLiteral, arguments, kNumber);
    // A double may be divided by zero.
    if (call.name == "/" &&
        (arguments[0].is(kDouble) || arguments[1].is(kDouble) || !arguments[1].may_be_zero))
      return arithmetic(arguments);
    return Value::of(kUnbound |
                     (call.name == "/" ? arithmetic(arguments).possible : kOtherLiteral));
  }
  if (is_mathematical(call)) return value_of_mathematics(call, arguments);
  if (is_least_or_greatest(call)) return least_or_greatest(arguments);
  if (call.name == "COALESCE") return first_bound(arguments);
  if (call.name == "IF") {
    const Call* test = as<Call>(call.arguments[0]);
    Value either = test != nullptr && (is_comparison(*test) || test->name == "BOUND")
                       ? provided(0, {arguments[0]}, kBound)
                       : Value::of(kUnbound);
    either.include(arguments[1]);
    either.include(arguments[2]);
    return either;
  }
  const Kinds kinds = kinds_of(find_function(call.name)->result);
  if (call.name == "BOUND" || (arguments.empty() && call.name != "CONCAT")) return Value::of(kinds);
  if (call.name == "STR") return provided(kString, arguments, kIri | kLiteral);
  if (Names{"ABS", "CEIL", "FLOOR", "ROUND"}.contains(call.name))
    return provided(kNumber, arguments, kNumber);
  return Value::of(kUnbound | kinds);
}

Value value_of_aggregate(const std::string& name, const std::vector<Value>& arguments,
                         bool may_be_empty) {
  if (name == "COUNT") {
    Value count = Value::of(kOtherNumber);
    count.may_be_zero = may_be_empty || !std::ranges::all_of(arguments, &Value::is_bound);
    return count;
  }
  if (name == "SUM") {
    Value sum = arithmetic(arguments);
    if (may_be_empty) sum.include(Value::of(kOtherNumber));
    return sum;
  }
  const Kinds kinds = kinds_of(find_function(name)->result);
  if (kinds != kBound) return Value::of(kUnbound | kinds);
  Value chosen = arguments.at(0);
  if (may_be_empty || (arguments.size() > 1 && !arguments[1].is_bound()))
    chosen.include(Value::of(kUnbound));
  return chosen;
}

/// The kinds for which a test such as `isIRI` is true, or 0 if the call is no such test.
Kinds tested_kinds(const Call& call) {
  if (call.kind != Call::Kind::BuiltIn) return 0;
  if (call.name == "BOUND") return kBound;
  if (call.name == "isIRI" || call.name == "isURI") return kIri;
  if (call.name == "isBlank") return kBlank;
  return call.name == "isLiteral" ? kLiteral : 0;
}

void narrow(const Expression& operand, Kinds kinds, Variables& variables) {
  const std::string* name = variable_name(operand);
  if (name != nullptr && variables.contains(*name)) variables[*name].keep_only(kinds);
}

}  // namespace

void add(Assumptions& to, const Assumptions& more) {
  for (const auto& [origin, kinds] : more) to.try_emplace(origin, kinds).first->second &= kinds;
}

Value Value::of(const Term& constant) {
  if (!constant.is(Term::Kind::Literal)) return of(kIri);
  if (constant.qualifier.empty()) return of(kString);
  if (!constant.qualifier.starts_with(kXsd)) return of(kOtherLiteral);
  const std::string_view type = std::string_view(constant.qualifier).substr(kXsd.size());
  const std::optional<double> amount = number_in(constant.text, type);
  if (!amount) return of(kNumber | kOtherLiteral);
  constexpr double kLeastThatAllStoresKeep = 1e-15;
  Value number = of(type == "double" ? kDouble : kOtherNumber);
  number.may_be_zero = std::abs(*amount) < kLeastThatAllStoresKeep;
  return number;
}

std::optional<Assumptions> Value::needs_to_be(Kinds kinds) const {
  if (is(kinds)) return Assumptions{};
  if ((own & possible & ~kinds) != 0) return std::nullopt;
  Assumptions needed = conditions;
  for (const Origin& origin : origins) {
    const Kinds anyway = origin.is_subject ? kResource : kBound;
    if ((anyway & ~kinds) != 0) add(needed, {{origin, anyway & kinds}});
  }
  const bool impossible = std::ranges::any_of(needed, [](const auto& n) { return n.second == 0; });
  return impossible ? std::nullopt : std::optional(needed);
}

void Value::include(const Value& other) {
  possible |= other.possible;
  own |= other.own;
  if (other.may_be_zero) counted = may_be_zero && counted != other.counted ? "" : other.counted;
  else if (!may_be_zero && counted.empty()) counted = other.counted;
  may_be_zero = may_be_zero || other.may_be_zero;
  origins.insert(other.origins.begin(), other.origins.end());
  add(conditions, other.conditions);
}

void Value::keep_only(Kinds kinds) {
  possible &= kinds;
  own &= kinds;
}

Value joined(const Value& left, const Value& right) {
  if (left.is_bound() && right.is_bound()) {
    // Either side's account holds, so take the narrower.
    Value result = std::popcount(right.own) < std::popcount(left.own) ? right : left;
    result.keep_only(left.possible & right.possible);
    return result;
  }
  if (left.is_bound()) return left;
  if (right.is_bound()) return right;
  Value either = left;
  either.include(right);
  return either;
}

Value value_of(const std::string& name, const Variables& variables) {
  const auto found = variables.find(name);
  return found == variables.end() ? Value::of(kUnbound) : found->second;
}

Value value_of(const Expression& expression, const Variables& variables, bool may_be_empty) {
  const auto values_of = [&](const std::vector<Expression>& arguments) {
    std::vector<Value> values;
    values.reserve(arguments.size());
    for (const Expression& argument : arguments) {
      values.push_back(value_of(argument, variables, may_be_empty));
    }
    return values;
  };
  return match(
      expression.node,
      [&](const Term& term) {
        return term.is_variable() ? value_of(term.text, variables) : Value::of(term);
      },
      [&](const Call& call) { return value_of_call(call, values_of(call.arguments)); },
      [&](const Aggregate& aggregate) {
        return value_of_aggregate(aggregate.name, values_of(aggregate.arguments), may_be_empty);
      },
      [](const Exists&) { return Value::of(kOtherLiteral); },
      [](const Window&) { return Value::of(kUnbound | kBound); });
}

void apply_filter(const Expression& condition, Variables& variables) {
  const Call* call = as<Call>(condition);
  if (call == nullptr || call->kind == Call::Kind::Custom) return;
  if (call->name == "&&") {
    for (const Expression& operand : call->arguments) apply_filter(operand, variables);
  } else if (call->name == "!") {
    const Call* test = as<Call>(call->arguments[0]);
    if (test == nullptr || tested_kinds(*test) == 0 || test->name == "BOUND") return;
    narrow(test->arguments[0], kBound & ~tested_kinds(*test), variables);
  } else if (tested_kinds(*call) != 0) {
    narrow(call->arguments[0], tested_kinds(*call), variables);
  } else if (Names{"=", "!=", "<", ">", "<=", ">="}.contains(call->name)) {
    for (const Expression& operand : call->arguments) narrow(operand, kBound, variables);
  }
}

}  // namespace sparqal
