#include <fmt/core.h>

#include <stdexcept>

#include "emit/print/printer.hpp"
#include "emit/print/text.hpp"

namespace sparqal::emit {
namespace {

/// How tightly an operator binds. An operand is bracketed if it binds less than its place needs.
enum Precedence { kAny, kOr, kAnd, kComparison, kSum, kProduct, kUnary, kPrimary };

int precedence_of(const Call& call) {
  if (call.kind != Call::Kind::Operator) return kPrimary;
  if (call.name == "||") return kOr;
  if (call.name == "&&") return kAnd;
  if (call.name.ends_with("IN")) return kComparison;
  if (call.arguments.size() == 1) return kUnary;
  if (call.name == "+" || call.name == "-") return kSum;
  return call.name == "*" || call.name == "/" ? kProduct : kComparison;
}

}  // namespace

std::string Printer::print(const Expression& expression) { return print(expression, kAny); }

std::string Printer::print(const Expression& expression, int context) {
  return match(
      expression.node, [&](const Term& term) { return print(term); },
      [&](const Call& call) { return print(call, context); },
      [&](const Aggregate& aggregate) { return print(aggregate); },
      [&](const Exists& exists) {
        return (exists.negated ? "NOT EXISTS " : "EXISTS ") + print(exists.pattern);
      },
      [](const Window&) -> std::string { throw std::logic_error("a window was not rewritten"); });
}

std::string Printer::print(const Call& call, int context) {
  const int own = precedence_of(call);
  const std::span<const Expression> operands = call.arguments;
  std::string text;
  if (own == kPrimary) {
    text = call.kind == Call::Kind::Custom ? print_iri(call.name) : call.name;
    text += fmt::format("({}{})", call.distinct ? "DISTINCT " : "", print_list(operands));
  } else if (own == kUnary) {
    // Next to a number, a sign would become part of it.
    const Term* term = as<Term>(operands[0]);
    const std::string operand = print(operands[0], kPrimary);
    text = call.name +
           (term != nullptr && term->is(Term::Kind::Literal) ? "(" + operand + ")" : operand);
  } else if (call.name.ends_with("IN")) {
    text = print(operands[0], own + 1);
    text += fmt::format(" {} ({})", call.name, print_list(operands.subspan(1)));
  } else {
    text = print(operands[0], own >= kSum ? own : own + 1);
    for (const Expression& operand : operands.subspan(1))
      text += " " + call.name + " " + print(operand, own + 1);
  }
  return own < context ? "(" + text + ")" : text;
}

std::string Printer::print(const Aggregate& aggregate) {
  return fmt::format("{}({}{}{})", aggregate.name, aggregate.distinct ? "DISTINCT " : "",
                     aggregate.arguments.empty() ? "*" : print_list(aggregate.arguments),
                     aggregate.separator ? "; SEPARATOR = " + in_quotes(*aggregate.separator) : "");
}

std::string Printer::print_list(std::span<const Expression> expressions) {
  std::vector<std::string> parts;
  for (const Expression& expression : expressions) parts.push_back(print(expression));
  return joined(parts, ", ");
}

std::string Printer::print_constraint(const Expression& expression) {
  return is<Exists>(expression) ? " " + print(expression) : "(" + print(expression) + ")";
}

}  // namespace sparqal::emit
