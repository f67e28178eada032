// SPARQL's functions are those of support/values/, but where a native type has one of Spark's own.

#include "compiler/syntax/vocabulary/functions.hpp"

#include <fmt/format.h>

#include <cctype>

#include "compiler/diagnostic.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"
#include "emit/spark/job/support.hpp"
#include "emit/spark/sql/expressions.hpp"
#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {
namespace {

std::string in_lower_case(std::string name) {
  for (char& c : name)
    c = c == '-' ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return name;
}

Cell cast(const Call& call, const Cell& value) {
  const bool is_to_double = call.name == xsd("double");
  if ((is_to_double && value.type == Type::Double) ||
      (call.name == xsd("integer") && value.type == Type::Integer)) {
    return value;
  }
  const bool keeps_value = is_to_double && value.is(kNumber | kUnbound);
  const Kinds kinds = is_to_double                 ? kDouble
                      : call.name == xsd("string") ? kString
                      : call.name == xsd("integer") || call.name == xsd("decimal")
                          ? kOtherNumber
                          : kOtherNumber | kOtherLiteral;
  Cell result = support_call("cast", {value, constant(iri(call.name))}, Type::Term,
                             kinds | (keeps_value ? doubt_in({value}) : kUnbound));
  // The cast keeps the spelling, which arithmetic does not see.
  if (keeps_value && has_native_double(value))
    result.as_double = operand(to_double(value), Binding::Call);
  return result;
}

Cell call_by_iri(const Call& call, const std::vector<Cell>& arguments) {
  if (!is_foreign(call) && arguments.size() == 1 && has_cast_to(call.name.substr(kXsd.size())))
    return cast(call, arguments[0]);
  static const std::map<std::string, std::string> kFamilies{
      {"http://www.w3.org/2005/xpath-functions/math#", "math_"},
      {"http://www.w3.org/2005/xpath-functions#", "fn_"},
      {"http://jena.apache.org/ARQ/function#", "afn_"},
      {"http://jena.hpl.hp.com/ARQ/function#", "afn_"}};
  const std::size_t local = call.name.find('#') + 1;
  if (const auto family = kFamilies.find(call.name.substr(0, local)); family != kFamilies.end()) {
    const std::string name = family->second + in_lower_case(call.name.substr(local));
    if (!call.distinct && has_function("rdf_" + name))
      return support_call(name, arguments, Type::Term, kUnbound | kBound);
  }
  throw SourceError(Fault::Unsupported, call.span,
                    fmt::format("Spark has no function `<{}>` that takes {} argument{}", call.name,
                                arguments.size(), arguments.size() == 1 ? "" : "s"),
                    "docs/spark.md says which it has");
}

/// A function of two arguments, over any number of them.
Cell pairwise(const std::string& name, std::span<const Cell> arguments, Kinds kinds) {
  if (arguments.size() == 1) return arguments[0];
  const std::size_t half = (arguments.size() + 1) / 2;
  return support_call(name,
                      {pairwise(name, arguments.first(half), kinds),
                       pairwise(name, arguments.subspan(half), kinds)},
                      Type::Term, kinds);
}

Cell extreme(const Call& call, std::vector<Cell> arguments) {
  if (arguments.size() == 1) arguments.push_back(arguments[0]);
  Content any;
  for (const Cell& argument : arguments) any.include(argument);
  // Spark's own passes over NULL.
  if (any.type == Type::Integer && any.is_certain()) {
    return chosen(arguments, [&](const auto& parts) {
      return fmt::format("{}({})", call.name, fmt::join(parts, ", "));
    });
  }
  return pairwise(in_lower_case(call.name), arguments, any.kinds | kUnbound);
}

std::optional<Cell> on_native_numbers(const Call& call, const std::vector<Cell>& arguments) {
  const std::string& name = call.name;
  const Cell& x = arguments[0];
  if (name == "MOD") {
    if (x.type != Type::Integer || arguments[1].type != Type::Integer) return std::nullopt;
    return cell_of(Type::Integer,
                   kOtherNumber | (arguments[1].may_be_zero ? kUnbound : doubt_in(arguments)),
                   fmt::format("try_mod({}, {})", x.sql, arguments[1].sql));
  }
  if (is_mathematical(call)) {
    std::vector<std::string> doubles;
    doubles.reserve(arguments.size());
    for (const Cell& argument : arguments) doubles.push_back(to_double(argument).sql);
    return cell_of(Type::Double, kDouble | kUnbound,
                   fmt::format("rdf_{}({})", in_lower_case(name), fmt::join(doubles, ", ")));
  }
  if (name == "ABS" && (x.type == Type::Integer || x.type == Type::Double))
    return cell_of(x.type, x.kinds, "ABS(" + x.sql + ")");
  if (x.type == Type::Integer && Names{"CEIL", "FLOOR", "ROUND"}.contains(name)) return x;
  return std::nullopt;
}

Kinds kinds_of_result(const Call& call, const std::vector<Cell>& arguments) {
  const Cell& first = arguments[0];
  if (call.name == "STR") return kString | (first.is(kIri | kLiteral) ? 0 : kUnbound);
  if (Names{"ABS", "CEIL", "FLOOR", "ROUND"}.contains(call.name))
    return (first.kinds & kNumber) | (first.is(kNumber) ? 0 : kUnbound);
  using Result = Function::Result;
  switch (find_function(call.name)->result) {
    case Result::Iri: return kUnbound | kIri;
    case Result::Number: return kUnbound | kNumber;
    case Result::String: return kUnbound | kString;
    case Result::Text: return kUnbound | kString | kOtherLiteral;
    default: return kUnbound | kLiteral;
  }
}

}  // namespace

Cell call_function(const Call& call, std::vector<Cell> arguments, const Setting& setting) {
  if (call.kind == Call::Kind::Custom) return call_by_iri(call, arguments);
  if (is_least_or_greatest(call)) return extreme(call, std::move(arguments));
  if (call.name == "NOW") return support_call("now", {}, Type::Term, kOtherLiteral);

  Cell nothing = constant(string_literal(""));
  if (call.name == "CONCAT") {
    if (arguments.empty()) return nothing;
    // The only argument keeps its language, as if it were there twice.
    if (arguments.size() == 1)
      return support_call("substr", {arguments[0], constant(integer(1))}, Type::Term,
                          kinds_of_result(call, arguments));
    return pairwise("concat", arguments, kinds_of_result(call, arguments));
  }
  if (std::optional<Cell> native = on_native_numbers(call, arguments)) return *native;

  std::string name = call.name == "isNumeric" ? "is_numeric"
                     : call.name == "URI"     ? "iri"
                                              : in_lower_case(call.name);
  const Function& function = *find_function(call.name);
  if (name == "iri")
    arguments.push_back(setting.base.empty() ? no_cell() : constant(iri(setting.base)));
  if (name == "regex" || name == "replace") arguments.resize(function.most_arguments, nothing);
  if (name == "substr" && arguments.size() == 3) name = "substr3";
  if (name == "strlen")
    return support_call(name, arguments, Type::Integer, kOtherNumber | kUnbound);
  if (function.result == Function::Result::Boolean)
    return support_call(name, arguments, Type::Boolean, kOtherLiteral | kUnbound);
  return support_call(name, arguments, Type::Term, kinds_of_result(call, arguments));
}

}  // namespace sparqal::emit::spark
