#include "emit/spark/sql/expressions.hpp"

#include <fmt/format.h>

#include "emit/spark/sql/numbers.hpp"

namespace sparqal::emit::spark {
namespace {

Cell is_among(const Cell& wanted, std::span<const Cell> list) {
  const auto is_iri = [](const Cell& cell) {
    return cell.binding == Binding::Constant && cell.kinds == kIri;
  };
  std::vector<Cell> tests;
  std::vector<std::string> iris;
  for (const Cell& item : list) {
    if (is_iri(item)) iris.push_back(item.sql);
    else tests.push_back(compared("=", wanted, item));
  }
  if (!iris.empty()) {
    tests.push_back(truth(fmt::format("{} IN ({})", as_term(wanted), fmt::join(iris, ", ")),
                          Binding::Comparison, wanted.is_certain()));
  }
  return connected(tests, Binding::Or);
}

Cell signed_number(const std::string& sign, const Cell& number) {
  if (number.type != Type::Integer && number.type != Type::Double) {
    return support_call(sign == "-" ? "negate" : "plus", {number}, Type::Term,
                        number.is(kNumber | kUnbound) ? number.kinds : kUnbound | kLiteral);
  }
  if (sign == "+") return number;
  return cell_of(number.type, number.kinds,
                 number.binding == Binding::Column ? "-" + number.sql : "-(" + number.sql + ")",
                 Binding::Product);
}

Cell apply_operator(const std::string& name, std::vector<Cell> operands) {
  if (name == "&&" || name == "||" || name == "!") {
    std::ranges::transform(operands, operands.begin(), as_test);
    return name == "!" ? negated(operands[0])
                       : connected(operands, name == "&&" ? Binding::And : Binding::Or);
  }
  if (name == "IN" || name == "NOT IN") {
    const Cell found = is_among(operands[0], std::span(operands).subspan(1));
    return name == "IN" ? found : negated(found);
  }
  if (operands.size() == 1) return signed_number(name, operands[0]);
  if (!Names{"+", "-", "*", "/"}.contains(name)) return compared(name, operands[0], operands[1]);
  Cell result = operands[0];
  for (const Cell& next : std::span(operands).subspan(1)) result = calculated(name, result, next);
  return result;
}

Cell choice(const Cell& test, const Cell& then, const Cell& otherwise) {
  Cell result = chosen({then, otherwise}, [&](const auto& parts) {
    return fmt::format(
        fmt::runtime(test.is_certain() ? "IF({}, {}, {})"
                                       : "CASE {} WHEN TRUE THEN {} WHEN FALSE THEN {} END"),
        test.sql, parts[0], parts[1]);
  });
  result.kinds |= doubt_in({test});
  return result;
}

/// `isIRI` and its like. The first character of a general term tells its kind.
Cell is_of_kind(const Cell& cell, Kinds kinds) {
  if (cell.is_certain() && (cell.is(kinds) || cell.is(~kinds)))
    return constant(boolean(cell.is(kinds)));
  const char* test = kinds == kIri ? "= '<'" : kinds == kBlank ? "= '_'" : "NOT IN ('<', '_')";
  return truth(fmt::format("left({}, 1) {}", as_term(cell), test), Binding::Comparison,
               cell.is_certain());
}

Cell apply_built_in(const Call& call, std::vector<Cell> arguments, const Setting& setting) {
  const std::string& name = call.name;
  if (name == "COALESCE") return first_bound(std::move(arguments));
  if (name == "IF") return choice(as_test(arguments[0]), arguments[1], arguments[2]);
  if (name == "sameTerm") return same_term(arguments[0], arguments[1]);
  if (name == "isIRI" || name == "isURI") return is_of_kind(arguments[0], kIri);
  if (name == "isBlank") return is_of_kind(arguments[0], kBlank);
  if (name == "isLiteral") return is_of_kind(arguments[0], kLiteral);
  if (name == "BOUND")
    return truth(operand(arguments[0], Binding::Sum) + " IS NOT NULL", Binding::Comparison);
  return call_function(call, std::move(arguments), setting);
}

bool takes_numbers(const Call& call) {
  return call.kind == Call::Kind::Operator &&
         Names{"+", "-", "*", "/", "<", "<=", ">", ">="}.contains(call.name);
}

}  // namespace

Cell as_allowed(const Cell& cell, const Setting& setting) {
  const bool is_number = cell.type == Type::Integer || cell.type == Type::Double;
  return is_number && !setting.has_native_types ? converted(cell, Type::Term) : cell;
}

Cell as_number(Cell cell, Setting& setting) {
  if (!cell.objects_of.contains(""))
    setting.counted.insert(cell.objects_of.begin(), cell.objects_of.end());
  if (!setting.has_native_types && is_double(cell)) cell.kinds |= kOtherNumber;
  return cell;
}

Cell translate(const Expression& expression, const Cells& cells, Setting& setting) {
  if (const Term* term = as<Term>(expression)) {
    if (!term->is_variable()) return as_allowed(constant(*term), setting);
    const auto found = cells.find(term->text);
    return found == cells.end() ? no_cell() : found->second;
  }
  const Call& call = std::get<Call>(expression.node);
  std::vector<Cell> arguments;
  for (const Expression& argument : call.arguments) {
    const Cell cell = translate(argument, cells, setting);
    arguments.push_back(takes_numbers(call) ? as_number(cell, setting) : cell);
  }
  return as_allowed(call.kind == Call::Kind::Operator
                        ? apply_operator(call.name, std::move(arguments))
                        : apply_built_in(call, std::move(arguments), setting),
                    setting);
}

}  // namespace sparqal::emit::spark
