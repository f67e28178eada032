// Virtuoso's own functions fail the request on a string or a zero divisor, and a NaN that they make
// could never be dropped. Of no value they give none. So each gets only arguments that it can take:
//
//     SQRT(?x)   ==>   bif:sqrt(either(isNumeric(?x) && ?x >= 0, ?x, COALESCE())) * 1e0

#include "compiler/syntax/vocabulary/mathematics.hpp"

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

Expression number_if(const Expression& value, std::vector<Expression> tests,
                     const Variables& known) {
  if (!value_of(value, known).is(kNumber))
    tests.insert(tests.begin(), built_in("isNumeric", value));
  return tests.empty() ? value : either(all_of(std::move(tests)), value, no_value());
}

/// Without the product, a call on constants would have only six digits as text.
Expression in_full(const char* function, std::vector<Expression> arguments) {
  return operation("*", custom(function, std::move(arguments)),
                   Term{Term::Kind::Literal, "1e0", xsd("double")});
}

/// `bif:mod` takes the whole part of each argument.
Expression remainder_of(const Expression& a, const Expression& b, const Variables& known) {
  const Expression dividend = number_if(a, {}, known);
  const Expression divisor = number_if(b, {operation("!=", b, integer(0))}, known);
  const auto by_division = [](const Expression& x, const Expression& y) {
    const Expression times = built_in("FLOOR", custom("bif:abs", {operation("/", x, y)}));
    const Expression taken = operation("*", custom("bif:abs", {y}), times);
    return operation("-", x, operation("*", custom("bif:sign", {x}), taken));
  };
  const auto count = [&](const char* test) {
    return operation("+", custom(test, {a}), custom(test, {b}));
  };
  const Expression are_whole = operation("=", count("bif:isinteger"), integer(2));
  // The least integer modulo -1 would overflow.
  const Expression modulus = custom("bif:abs", {either(are_whole, divisor, {integer(1)})});
  const Expression whole = custom("bif:mod", {either(are_whole, a, {integer(0)}), modulus});
  const Expression in_doubles =
      by_division(custom(xsd("double"), {dividend}), custom(xsd("double"), {divisor}));
  const Expression has_double = count("bif:isdouble");
  const Term one{Term::Kind::Literal, "1.0", xsd("decimal")};
  const Expression in_decimals =
      by_division(operation("*", one, either(has_double, no_value(), dividend)), divisor);
  return either(are_whole, whole, either(has_double, in_doubles, in_decimals));
}

}  // namespace

Expression in_own_functions(const Call& call, const Variables& known) {
  const Expression& a = call.arguments.front();
  const Expression& b = call.arguments.back();
  if (call.name == "MOD") return remainder_of(a, b, known);
  if (call.name == "EXP") return in_full("bif:exp", {number_if(a, {}, known)});
  const Expression is_not_negative = operation(">=", a, integer(0));
  if (call.name != "POW")
    return in_full(call.name == "LN" ? "bif:log" : "bif:sqrt",
                   {number_if(a, {is_not_negative}, known)});

  const Expression exponent = number_if(b, {}, known);
  std::vector<Expression> is_real;
  if (!is_real_power(call)) {
    const Expression fraction = operation("-", exponent, built_in("FLOOR", exponent));
    is_real.push_back(operation("||", is_not_negative, operation("=", fraction, integer(0))));
  }
  return in_full("bif:power", {number_if(a, std::move(is_real), known), exponent});
}

}  // namespace sparqal::emit::virtuoso
