#include "emit/sparql/stores/functions.hpp"

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"
#include "emit/sparql/context.hpp"

namespace sparqal::emit {
namespace {

/// Arguments are written several times, so calls multiply where `expand` could not name them.
constexpr int kMostSpeltParts = 5000;

constexpr const char* kNameTheArgument = "give the argument a name with `BIND`";

Expression limited(Expression spelt, const Call& call) {
  int parts = 0;
  each<Expression>(spelt, [&](const Expression& /*part*/) { ++parts; });
  if (parts <= kMostSpeltParts) return spelt;
  throw SourceError(Fault::TooLarge, call.span,
                    fmt::format("the calls in this `{}` nest too deep here", call.name),
                    kNameTheArgument);
}

void need_steady_arguments(const Call& call) {
  const auto is_drawn = [](const Call& inner) {
    return inner.kind == Call::Kind::BuiltIn && inner.name != "NOW" && varies(inner);
  };
  if (!is_added_function(call) || !contains<Call>(call.arguments, is_drawn)) return;
  throw SourceError(Fault::Unsupported, call.span,
                    fmt::format("`{}` cannot take a random value here", call.name),
                    kNameTheArgument);
}

/// Has the work-arounds take for the user's all calls that are not.
Expression as_written(Expression expression, Span span) {
  each<Call>(expression, [&](Call& call) {
    if (call.span.length == 0 && !call.arguments.empty()) call.span = span;
  });
  return expression;
}

Expression only_if(Expression test, Expression value) {
  return built_in("IF", std::move(test), std::move(value), no_value());
}

bool may_be_zero(const Expression& number, const Variables& known) {
  return !is<Term>(number) || variable_name(number) != nullptr ||
         value_of(number, known).may_be_zero;
}

Expression least_or_greatest(const Call& call, const Variables& known) {
  const Expression& a = call.arguments[0];
  const Expression& b = call.arguments[1];
  const auto chosen = [&](Expression key_of_a, Expression key_of_b) {
    const char* beats = call.name == "LEAST" ? "<" : ">";
    return built_in("IF", operation(beats, std::move(key_of_b), std::move(key_of_a)), b, a);
  };
  const Value first = value_of(a, known);
  const Value second = value_of(b, known);
  if (first.is(~kIri) || second.is(~kIri)) return chosen(a, b);
  Expression by_text = chosen(built_in("STR", a), built_in("STR", b));
  if (first.is(kIri) && second.is(kIri)) return by_text;
  return built_in("IF", operation("&&", built_in("isIRI", a), built_in("isIRI", b)),
                  std::move(by_text), chosen(a, b));
}

/// The quotient of two integers is a decimal, and so is what is computed from it.
Expression remainder_by_division(const Call& call) {
  const Expression& a = call.arguments[0];
  const Expression& b = call.arguments[1];
  const Expression times = built_in("FLOOR", built_in("ABS", operation("/", a, b)));
  const Expression taken = operation("*", built_in("ABS", b), times);
  const Expression rest = built_in("IF", operation("<", a, integer(0)), operation("+", a, taken),
                                   operation("-", a, taken));
  const Expression is_whole =
      operation("=", built_in("DATATYPE", operation("-", a, b)), iri(xsd("integer")));
  // If the store has rounded the quotient, what is left is no remainder.
  const Expression left = operation("-", built_in("ABS", a), taken);
  return only_if(operation("&&", operation("!=", b, integer(0)), operation(">=", left, integer(0)),
                           operation("<", left, built_in("ABS", b))),
                 built_in("IF", is_whole, custom(xsd("integer"), {rest}), rest));
}

Expression in_sparql(const Call& call, const Variables& known) {
  return limited(
      as_written(call.name == "MOD" ? remainder_by_division(call) : least_or_greatest(call, known),
                 call.span),
      call);
}

bool can_be_said_in_sparql(const Call& call) {
  return is_least_or_greatest(call) || call.name == "MOD";
}

/// Nothing is known of the store behind a service.
void spell_for_service(Service& service) {
  Variables anything;
  for (const std::string& name : mentioned(service)) anything[name] = Value::of(kUnbound | kBound);
  each<Expression>(service, [&](Expression& expression) {
    const Call* call = as<Call>(expression);
    if (call == nullptr || !is_added_function(*call)) return;
    if (!can_be_said_in_sparql(*call)) {
      throw SourceError(Fault::Unsupported, call->span,
                        fmt::format("`{}` cannot stand inside `SERVICE`", call->name),
                        "compute it outside, or call the service's own function by its IRI");
    }
    expression = in_sparql(*call, anything);
  });
}

}  // namespace

Expression in_xpath(const Call& call, const Variables& known) {
  const std::string functions = "http://www.w3.org/2005/xpath-functions";
  const auto math = [&](const char* name, std::vector<Expression> arguments) {
    return custom(functions + "/math#" + name, std::move(arguments));
  };
  const Expression& a = call.arguments.front();
  const Expression& b = call.arguments.back();
  // To Jena, -0e0 is less than 0 and NaN is greater.
  const Expression is_not_negative = operation("<=", operation("-", a), integer(0));
  if (call.name == "EXP") return math("exp", {a});
  if (call.name == "SQRT") return only_if(is_not_negative, math("sqrt", {a}));
  if (call.name == "LN") return only_if(is_not_negative, math("log", {a}));
  if (call.name == "POW") {
    // A power of integers would be an integer.
    const Term one{Term::Kind::Literal, "1e0", xsd("double")};
    Expression power = math("pow", {operation("*", one, a), b});
    if (is_real_power(call)) return power;
    return only_if(operation("||", is_not_negative, operation("=", built_in("FLOOR", b), b)),
                   std::move(power));
  }
  // Adding 0 makes 0e0 of -0e0.
  Expression rest = operation("+", custom(functions + "#numeric-mod", {a, b}), integer(0));
  return may_be_zero(b, known) ? only_if(operation("!=", b, integer(0)), std::move(rest)) : rest;
}

void spell_in_sparql(Adaptation& adaptation, Spelling spelling) {
  if (!contains<Call>(adaptation.query, is_added_function)) return;
  each<Call>(adaptation.query, need_steady_arguments);
  each<Service>(adaptation.query, spell_for_service);
  adaptation.each_expression([&](Expression& expression, const Variables& known) {
    const Call* call = as<Call>(expression);
    if (call == nullptr || !is_added_function(*call)) return;
    if (spelling != nullptr && is_mathematical(*call)) return;
    if (!can_be_said_in_sparql(*call)) {
      throw SourceError(Fault::Unsupported, call->span,
                        fmt::format("{} has no function for `{}`",
                                    adaptation.context.sparql.target.title, call->name),
                        "use `--read-from`, so that the embedded store computes it");
    }
    expression = in_sparql(*call, known);
  });
}

void spell_mathematics(Adaptation& adaptation, Spelling spelling) {
  if (!contains<Call>(adaptation.query, is_mathematical)) return;
  adaptation.each_expression([&](Expression& expression, const Variables& known) {
    const Call* call = as<Call>(expression);
    if (call != nullptr && is_mathematical(*call))
      expression = limited(spelling(*call, known), *call);
  });
}

}  // namespace sparqal::emit
