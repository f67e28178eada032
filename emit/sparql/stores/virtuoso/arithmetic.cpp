// Virtuoso computes as SQL does. `1/2` is 0, a zero divisor fails the request, a string counts as
// some number, integers wrap round at 64 bits, and a double with a decimal gives a decimal. So a
// formula is written for each kind of number that it may meet, and its operands choose:
//
//     ?a * ?b   ==>   either(a double?, in doubles, either(small?, ?a * ?b, in decimals))

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/functions.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// An integer with more digits may not fit in 64 bits, and Virtuoso misreads it.
constexpr std::size_t kMostDigits = 18;
/// Adding one with no more digits, even in every round, does not reach that limit.
constexpr std::size_t kHarmlessDigits = 9;

Term double_literal(std::string text) {
  return {Term::Kind::Literal, std::move(text), xsd("double")};
}

bool is_formula(const Expression& expression) { return is_call(expression, {"+", "-", "*", "/"}); }

bool is_integer(const Expression& expression, std::size_t most_digits = kMostDigits) {
  const Term* term = as<Term>(expression);
  return term != nullptr && term->qualifier == xsd("integer") && term->text.size() <= most_digits;
}

Expression as_decimal(Expression number) {
  return operation("*", Term{Term::Kind::Literal, "1.0", xsd("decimal")}, std::move(number));
}

/// Virtuoso computes many rows at once. In a column that it knows to hold numbers, a place that had
/// no value in one batch may have none in the next.
Expression untyped(Expression number) {
  if (is_call(number, {"bif:either", "IF"})) return number;
  return either({integer(1)}, std::move(number), {integer(0)});
}

Expression if_small(const Expression& estimate, Expression small, Expression large) {
  return either(operation("<", built_in("ABS", estimate), double_literal("9e18")), std::move(small),
                std::move(large));
}

class Arithmetic {
 public:
  explicit Arithmetic(const Variables& known) : known_(known) {}

  [[nodiscard]] Expression of(Expression expression) const {
    if (is_formula(expression)) return formula(expression);
    const Value value = value_of(expression, known_);
    const bool may_be_gap = is_written(expression) && !is_call(expression, {"IF", "COALESCE"}) &&
                            value.is(kNumber | kUnbound) && !value.is_bound();
    if (Aggregate* total = as<Aggregate>(expression)) {
      if (total->name == "SUM" || total->name == "AVG") return sum(*total);
      for (Expression& argument : total->arguments) argument = of(argument);
    } else if (Call* call = as<Call>(expression)) {
      const bool takes_number = is_call(expression, {"ABS", "CEIL", "FLOOR", "ROUND"});
      for (Expression& argument : call->arguments)
        argument = takes_number ? operand(argument) : of(argument);
      if (may_be_gap && !takes_number) return untyped(std::move(expression));
    }
    return expression;
  }

 private:
  enum class Kind { AsGiven, Decimal, Double };

  [[nodiscard]] bool is_double(const Expression& number) const {
    return value_of(number, known_).is(kDouble | kUnbound);
  }
  [[nodiscard]] bool may_be_double(const Expression& number) const {
    return !value_of(number, known_).is(~kDouble);
  }

  [[nodiscard]] Expression operand(const Expression& number, Kind kind = Kind::AsGiven) const {
    if (kind == Kind::Double && is_integer(number))
      return {double_literal(as<Term>(number)->text + "e0")};
    const Value value = value_of(number, known_);
    const Expression given = of(number);
    const bool keeps_kind = kind == Kind::AsGiven || is_double(number);
    Expression result =
        !keeps_kind && kind == Kind::Double ? custom(xsd("double"), {given}) : given;
    if (!value.is(~(kResource | kString)))
      result = either(built_in("isNumeric", given), std::move(result), no_value());
    else if (!value.is_bound()) result = untyped(std::move(result));
    return !keeps_kind && kind == Kind::Decimal ? as_decimal(std::move(result)) : result;
  }

  [[nodiscard]] Expression in(Kind kind, Expression part) const {
    if (!is_formula(part)) return operand(part, kind);
    std::vector<Expression>& operands = as<Call>(part)->arguments;
    if (is_call(part, {"/"})) return quotient(kind, operands[0], operands[1]);
    if (is_call(part, {"+"}) && operands.size() == 1) return in(kind, operands[0]);
    // One decimal makes decimals of all that it meets.
    for (Expression& inner : operands) {
      const bool follows = kind == Kind::Decimal && &inner != operands.data() && !is_formula(inner);
      inner = in(follows ? Kind::AsGiven : kind, inner);
    }
    return part;
  }

  /// No branch may divide by zero, since all are computed.
  [[nodiscard]] Expression quotient(Kind kind, const Expression& a, const Expression& b) const {
    Expression dividend = in(kind, a);
    Expression divisor = is_formula(b) || kind == Kind::Double ? in(kind, b) : operand(b);
    const Value below = value_of(b, known_);
    const auto if_zero = [&](Expression zero, Expression other) {
      return either(operation("=", divisor, integer(0)), std::move(zero), std::move(other));
    };
    if (below.may_be_zero && kind == Kind::Double) {
      const Expression infinity = custom(xsd("double"), {{string_literal("INF")}});
      dividend = operation("*", std::move(dividend), if_zero(infinity, {integer(1)}));
    }
    // A count is zero only in rows that a join drops, but perhaps after the division.
    if (below.may_be_zero || !below.counted.empty())
      divisor = if_zero(kind == Kind::Double ? Expression{integer(1)} : no_value(), divisor);
    return operation("/", std::move(dividend), std::move(divisor));
  }

  [[nodiscard]] Expression formula(const Expression& whole) const {
    std::vector<Expression> operands;
    Names operators;
    walk<Expression>(whole, [&](const Expression& part) {
      if (is_formula(part)) operators.insert(as<Call>(part)->name);
      else operands.push_back(part);
      return is_formula(part);
    });
    if (std::ranges::any_of(operands, [&](const Expression& one) { return is_double(one); }))
      return in(Kind::Double, whole);

    std::erase_if(operands, [](const Expression& one) { return is_integer(one, kHarmlessDigits); });
    const bool divides = operators.contains("/");
    const bool combines = is_written(whole) && operands.size() > 1;
    Expression result = in(divides ? Kind::Decimal : Kind::AsGiven, whole);
    if (!divides &&
        (combines || (is_written(whole) && operators.contains("*") && !operands.empty())))
      result = if_small(in(Kind::Double, whole), std::move(result), in(Kind::Decimal, whole));

    std::vector<Expression> tests;
    for (const Expression& one : operands) {
      const Expression test = custom("bif:isdouble", {of(one)});
      if (may_be_double(one) && !has(tests, test)) tests.push_back(test);
    }
    if (tests.empty() || !(divides || combines)) return result;
    Expression doubles = tests[0];
    for (const Expression& test : std::span(tests).subspan(1))
      doubles = operation("+", doubles, test);
    return either(std::move(doubles), in(Kind::Double, whole), std::move(result));
  }

  [[nodiscard]] Expression sum(const Aggregate& total) const {
    const Expression& summed = total.arguments[0];
    const auto over = [&](std::string name, Expression values) {
      return Expression{Aggregate{std::move(name), {std::move(values)}, total.distinct}};
    };
    const auto as_kind = [&](Kind kind) {
      Expression all = over("SUM", operand(summed, kind));
      if (total.name == "SUM") return all;
      const Expression count = over("COUNT", operand(summed));
      return operation("/", std::move(all),
                       either(operation("=", count, integer(0)), {integer(1)}, count));
    };
    if (is_double(summed)) return as_kind(Kind::Double);
    if (total.name == "SUM" && total.span.length == 0) return as_kind(Kind::AsGiven);
    Expression result = as_kind(Kind::Decimal);
    if (total.name == "SUM")
      result = if_small(as_kind(Kind::Double), as_kind(Kind::AsGiven), std::move(result));
    if (!may_be_double(summed)) return result;
    const Expression has_double{Aggregate{"MAX", {custom("bif:isdouble", {of(summed)})}}};
    return either(operation("=", has_double, integer(1)), as_kind(Kind::Double), std::move(result));
  }

  const Variables& known_;
};

}  // namespace

void compute_as_sparql(Adaptation& adaptation) {
  adaptation.each_whole_expression(
      [](Expression& expression, const Variables& known, bool /*is_condition*/) {
        expression = Arithmetic(known).of(std::move(expression));
      });
  each<Expression>(adaptation.query, [](Expression& expression) {
    if (!is_integer(expression, SIZE_MAX) || is_integer(expression)) return;
    Term& number = *as<Term>(expression);
    number = {Term::Kind::Literal, number.text + ".0", xsd("decimal"), number.span};
  });
  // Now, so that the work-arounds for choices and for large expressions see the result.
  spell_mathematics(adaptation, in_own_functions);
}

}  // namespace sparqal::emit::virtuoso
