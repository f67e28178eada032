#include <fmt/core.h>

#include <algorithm>

#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"

namespace sparqal::parsing {
namespace {

Expression apply(std::string name, std::vector<Expression> operands, Span span) {
  return {Call{Call::Kind::Operator, std::move(name), std::move(operands), false, span}};
}

/// `a || b || c` is one node, so that a long chain is not a deep tree.
Expression connect(const char* name, std::vector<Expression> operands, Span span) {
  return operands.size() == 1 ? std::move(operands[0]) : apply(name, std::move(operands), span);
}

const Function& function_named(std::string_view name, Span span) {
  if (const Function* function = find_function(name)) return *function;
  std::vector<std::string> names;
  for (const Function& function : all_functions()) names.emplace_back(function.name);
  throw SourceError(Fault::UnknownFunction, span, fmt::format("there is no function `{}`", name),
                    did_you_mean(name, names, "a store's own function is called by its IRI"));
}

void check_arguments(const Function& function, Parser::ArgumentsContext* arguments) {
  const auto refusal = [&](const std::string& problem) {
    return SourceError(Fault::BadArguments, span_of(arguments),
                       fmt::format("`{}` {}", function.name, problem));
  };
  if (arguments->K_DISTINCT() != nullptr && function.role != Function::Role::Aggregate) {
    throw refusal("is no aggregate, and takes no `DISTINCT`");
  }
  if (arguments->STRING() != nullptr && function.name != "GROUP_CONCAT") {
    throw refusal("takes no `SEPARATOR`");
  }
  if (arguments->ordering() != nullptr && function.name != "GROUP_CONCAT" &&
      function.name != "ARRAY") {
    throw refusal("takes no `ORDER BY`");
  }
  if (arguments->star != nullptr) {
    if (function.name != "COUNT") throw refusal("takes no `*`");
    return;
  }
  const std::size_t count = arguments->expression().size();
  const std::size_t least = function.least_arguments;
  const std::size_t most = function.most_arguments;
  if (count < least || count > most) {
    throw refusal(fmt::format("takes {}{} argument{}, not {}", least,
                              most == least      ? ""
                              : most > least + 1 ? " or more"
                                                 : fmt::format(" or {}", most),
                              most == 1 ? "" : "s", count));
  }
}

}  // namespace

Expression Builder::build(Parser::ConstraintContext* constraint) {
  return constraint->call() != nullptr ? build(constraint->call())
                                       : build(constraint->expression());
}

Expression Builder::build(Parser::ExpressionContext* expression) {
  return connect("||", build_all(expression->conjunction()), span_of(expression));
}

Expression Builder::build(Parser::ConjunctionContext* conjunction) {
  return connect("&&", build_all(conjunction->comparison()), span_of(conjunction));
}

Expression Builder::build(Parser::ComparisonContext* comparison) {
  std::vector<Expression> operands = build_all(comparison->sum());
  const Span span = span_of(comparison);
  if (comparison->op != nullptr) return apply(comparison->op->getText(), std::move(operands), span);
  if (comparison->K_IN() == nullptr) return std::move(operands[0]);
  for (auto* item : comparison->expressionList()->expression()) operands.push_back(build(item));
  return apply(comparison->K_NOT() != nullptr ? "NOT IN" : "IN", std::move(operands), span);
}

Expression Builder::build(Parser::SumContext* sum) {
  const std::size_t outer_operators = chained_operators_;
  Expression result = build(sum->product());
  for (Parser::SummandContext* summand : sum->summand()) {
    Terminal* signed_number = summand->SIGNED_NUMBER();
    Expression right =
        signed_number == nullptr
            ? build(summand->product())
            : multiply({number(text_of(signed_number).substr(1), span_of(signed_number))},
                       summand->factor());
    result = arithmetic(summand->start, std::move(result), std::move(right));
  }
  // Operators in brackets deepen the chain around them, so only an outermost sum starts afresh.
  const auto* above = sum->parent;
  while (above != nullptr && dynamic_cast<const Parser::SumContext*>(above) == nullptr) {
    above = above->parent;
  }
  if (above == nullptr) chained_operators_ = outer_operators;
  return result;
}

Expression Builder::build(Parser::ProductContext* product) {
  return multiply(build(product->unary()), product->factor());
}

Expression Builder::multiply(Expression left, const std::vector<Parser::FactorContext*>& factors) {
  for (Parser::FactorContext* factor : factors) {
    left = arithmetic(factor->op, std::move(left), build(factor->unary()));
  }
  return left;
}

Expression Builder::arithmetic(const antlr4::Token* symbol, Expression left, Expression right) {
  if (++chained_operators_ > kMostOperators) {
    throw SourceError(Fault::TooLarge, span_of(symbol),
                      fmt::format("an expression has more than {} operators", kMostOperators),
                      "split it with `BIND`");
  }
  std::vector<Expression> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  return apply(std::string(text_of(symbol).substr(0, 1)), std::move(operands), span_of(symbol));
}

Expression Builder::build(Parser::UnaryContext* unary) {
  if (unary->op == nullptr) return build(unary->primary());
  std::vector<Expression> operands;
  operands.push_back(build(unary->primary()));
  return apply(unary->op->getText(), std::move(operands), span_of(unary));
}

Expression Builder::build(Parser::PrimaryContext* primary) {
  if (primary->VARIABLE() != nullptr) return {variable_or_parameter(primary->VARIABLE())};
  if (primary->literal() != nullptr) return {build(primary->literal())};
  if (primary->expression() != nullptr) return build(primary->expression());
  if (primary->keywordCall() != nullptr) return build(primary->keywordCall());
  if (primary->arguments() != nullptr) return build(primary->iri(), primary->arguments());
  return {build(primary->iri())};
}

Expression Builder::build(Parser::CallContext* call) {
  return call->iri() != nullptr ? build(call->iri(), call->arguments())
                                : build(call->keywordCall());
}

Expression Builder::build(Parser::KeywordCallContext* call) {
  if (call->group() != nullptr) return {Exists{build(call->group()), call->K_NOT() != nullptr}};

  const Span span = span_of(call);
  const Function& function = function_named(text_of(call->word), span_of(call->word));
  Parser::ArgumentsContext* list = call->arguments();
  check_arguments(function, list);
  const std::string name(function.name);
  if (function.role != Function::Role::Scalar) return build_aggregate(function, call);
  if (call->window() != nullptr) {
    throw SourceError(Fault::BadWindow, span_of(call->window()->start),
                      fmt::format("`{}` is no aggregate, and takes no `OVER`", name));
  }
  std::vector<Expression> arguments = build_all(list->expression());
  if (name == "BOUND") {
    const Term* term = as<Term>(arguments[0]);
    if (term != nullptr && term->is(Term::Kind::Parameter)) return {boolean(true)};
    if (term == nullptr || !term->is_variable()) {
      throw SourceError(Fault::BadArguments, span, "`BOUND` takes a variable");
    }
  }
  if (name == "IRI" || name == "URI") use_base_at_run_time(span);
  return {Call{Call::Kind::BuiltIn, name, std::move(arguments), false, span}};
}

Expression Builder::build(Parser::IriContext* function, Parser::ArgumentsContext* arguments) {
  if (arguments->star != nullptr || arguments->STRING() != nullptr ||
      arguments->ordering() != nullptr) {
    throw SourceError(Fault::BadArguments, span_of(arguments),
                      "a function called by its IRI takes no `*`, `SEPARATOR` or `ORDER BY`");
  }
  return {Call{Call::Kind::Custom, build(function).text, build_all(arguments->expression()),
               arguments->K_DISTINCT() != nullptr, span_of(function)}};
}

void Builder::use_base_at_run_time(Span call) {
  if (!base_is_declared_) return;
  if (!printed_.base.empty() && printed_.base != in_force_.base) {
    throw SourceError(Fault::ConflictingBase, call, "`IRI()` is called under two different bases",
                      "declare one `BASE` at the top, or give `IRI()` an absolute IRI");
  }
  printed_.base = in_force_.base;
}

}  // namespace sparqal::parsing
