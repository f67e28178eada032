#include "emit/spark/sql/numbers.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sparqal::emit::spark {
namespace {

std::string infix(const Cell& left, const std::string& name, const Cell& right, Binding binding) {
  // Sums of doubles do not associate, so the brackets on the right stay.
  const auto tighter = static_cast<Binding>(static_cast<int>(binding) + 1);
  return fmt::format("{} {} {}", operand(left, binding == Binding::Comparison ? tighter : binding),
                     name, operand(right, tighter));
}

/// Beside a double, Spark promotes an integer as SPARQL does.
Cell beside_a_double(const Cell& cell) {
  return cell.type == Type::Integer ? cell : to_double(cell);
}

/// A duration times a number is a duration, which a DOUBLE cannot hold.
Cell as_factor(const Cell& cell) {
  if (cell.type != Type::Term || (cell.kinds & kOtherLiteral) == 0) return beside_a_double(cell);
  return cell_of(Type::Double, kDouble | kUnbound, "rdf_to_double(rdf_factor(" + cell.sql + "))");
}

Cell calculated_on_doubles(const std::string& name, const Cell& left, const Cell& right,
                           Binding binding) {
  const bool scales = binding == Binding::Product;
  const Cell a = scales ? as_factor(left) : beside_a_double(left);
  const Cell b = name == "*" ? as_factor(right) : beside_a_double(right);
  const Kinds kinds = kDouble | doubt_in({a, b});
  if (name == "/" && right.may_be_zero)
    return cell_of(Type::Double, kinds, fmt::format("rdf_quotient({}, {})", a.sql, b.sql));
  return cell_of(Type::Double, kinds, infix(a, name, b, binding), binding);
}

/// To Spark, NaN is the greatest double, and equal to itself.
Cell compared_as_doubles(const std::string& name, const Cell& left, const Cell& right) {
  const Cell a = beside_a_double(left);
  const Cell b = beside_a_double(right);
  const std::string test = infix(a, name, b, Binding::Comparison);
  const bool is_certain = doubt_in({a, b}) == 0;
  const auto is_no_nan = [](const Cell& c) {
    return c.type == Type::Integer || c.binding == Binding::Constant;
  };
  if (is_no_nan(b) || (name == "=" && is_no_nan(a)))
    return truth(test, Binding::Comparison, is_certain);
  if (a.is_certain())
    return truth(fmt::format("{} AND NOT isnan({})", test, b.sql), Binding::And, is_certain);
  return truth(fmt::format("CASE WHEN NOT isnan({}) THEN {} WHEN {} IS NOT NULL THEN FALSE END",
                           b.sql, test, operand(a, Binding::Sum)),
               Binding::Call, false);
}

}  // namespace

std::string double_literal(const Term& number) {
  const double value = std::strtod(number.text.c_str(), nullptr);
  if (std::isinf(value)) return value < 0 ? "DOUBLE('-Infinity')" : "DOUBLE('Infinity')";
  if (value == 0)
    return std::signbit(value) && number.qualifier == xsd("double") ? "DOUBLE('-0')" : "0D";
  return fmt::format("{}D", value);
}

Cell support_call(const std::string& name, const std::vector<Cell>& arguments, Type type,
                  Kinds kinds) {
  std::vector<std::string> terms;
  terms.reserve(arguments.size());
  for (const Cell& argument : arguments) terms.push_back(as_term(argument));
  return cell_of(type, kinds, fmt::format("rdf_{}({})", name, fmt::join(terms, ", ")));
}

Cell to_double(const Cell& cell) {
  const Kinds kinds = kDouble | (cell.is(kNumber) ? 0 : kUnbound);
  if (cell.type == Type::Double) return cell;
  if (cell.type == Type::None || cell.type == Type::Boolean)
    return converted(no_cell(), Type::Double);
  if (cell.type == Type::Integer) {
    if (cell.binding != Binding::Constant)
      return cell_of(Type::Double, kinds, "DOUBLE(" + cell.sql + ")");
    return cell_of(Type::Double, kinds, cell.sql.substr(0, cell.sql.size() - 1) + "D",
                   cell.binding);
  }
  if (cell.as_double.empty()) return support_call("to_double", {cell}, Type::Double, kinds);
  return cell_of(Type::Double, kinds, cell.as_double, cell.binding);
}

Cell calculated(const std::string& name, const Cell& left, const Cell& right) {
  if (left.type == Type::None || right.type == Type::None) return no_cell();
  const Binding binding = name == "+" || name == "-" ? Binding::Sum : Binding::Product;
  if (left.type == Type::Integer && right.type == Type::Integer && name != "/") {
    return cell_of(Type::Integer, kOtherNumber | doubt_in({left, right}),
                   infix(left, name, right, binding), binding);
  }
  // With a constant factor, a duration is likely enough to be worth the general function.
  const auto decides = [&](const Cell& one, const Cell& other) {
    return is_double(one) && (binding == Binding::Sum || (other.kinds & kOtherLiteral) == 0 ||
                              (one.type == Type::Double && other.binding != Binding::Constant));
  };
  if (decides(left, right) || decides(right, left) || (name == "/" && is_double(left)))
    return calculated_on_doubles(name, left, right, binding);

  const Kinds given = left.kinds | right.kinds;
  const bool has_value = (given & ~kNumber) == 0 && (name != "/" || !right.may_be_zero);
  static const std::map<std::string, std::string> kNames{
      {"+", "add"}, {"-", "subtract"}, {"*", "multiply"}, {"/", "divide"}};
  return support_call(
      kNames.at(name), {left, right}, Type::Term,
      kOtherNumber | (given & (kDouble | kOtherLiteral)) | (has_value ? 0 : kUnbound));
}

Cell compared(const std::string& name, const Cell& left, const Cell& right) {
  if (name[0] == '>') return compared("<" + name.substr(1), right, left);
  if (left.type == Type::None || right.type == Type::None)
    return converted(no_cell(), Type::Boolean);
  const auto both = [&](Kinds kinds) { return left.is(kinds) && right.is(kinds); };
  const bool is_equality = name == "=" || name == "!=";
  if (is_equality && (left.is(kResource | kUnbound) || right.is(kResource | kUnbound) ||
                      both(kResource | kString | kUnbound))) {
    return same_term(left, right, name.c_str());
  }
  if (left.type == right.type && (left.type == Type::Integer || left.type == Type::Boolean))
    return truth(infix(left, name, right, Binding::Comparison), Binding::Comparison, both(kBound));
  if (name == "!=") return negated(compared("=", left, right));
  // Only `=` has a value between a number and another kind of term.
  if ((is_double(left) || is_double(right)) && (name != "=" || both(kNumber | kUnbound)))
    return compared_as_doubles(name, left, right);
  return support_call(name == "="   ? "eq"
                      : name == "<" ? "lt"
                                    : "le",
                      {left, right}, Type::Boolean, kOtherLiteral | (both(kNumber) ? 0 : kUnbound));
}

Cell as_test(const Cell& cell) {
  switch (cell.type) {
    case Type::None:
    case Type::Boolean: return converted(cell, Type::Boolean);
    case Type::Integer:
      return truth(operand(cell, Binding::Sum) + " <> 0", Binding::Comparison, cell.is_certain());
    case Type::Double:
      return truth("nanvl(" + cell.sql + ", 0D) <> 0", Binding::Comparison, cell.is_certain());
    case Type::Term: break;
  }
  return support_call("ebv", {cell}, Type::Boolean, kOtherLiteral | kUnbound);
}

}  // namespace sparqal::emit::spark
