// A SPARQL test is true, false or an error. Virtuoso has no third outcome: `!isIRI(?x)` is true if
// `?x` is unbound, and any string is greater than any number. So each test gets guards:
//
//     FILTER(?n > 1)    ==>   FILTER(isNumeric(?n) && ?n > 1)
//     IF(?n > 1, a, b)  ==>   IF(isNumeric(?n), IF(?n > 1, a, b), COALESCE())

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/arguments.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// Guards copy their operands, so tests inside the operands of tests would multiply.
constexpr int kDeepestGuardedTest = 3;

using Guards = std::vector<Expression>;

bool is_connective(const Expression& test) { return is_call(test, {"!", "&&", "||"}); }
bool is_ordering(const Expression& test) { return is_call(test, {"<", ">", "<=", ">="}); }

/// Whether the call may have a value although an argument has none.
bool is_lenient(const Expression& call) {
  return is_call(call, {"BOUND", "COALESCE", "IF", "||", "&&"});
}

void add(Guards& guards, Expression guard) {
  if (!has(guards, guard)) guards.push_back(std::move(guard));
}

class Guard {
 public:
  Guard(const Adaptation& adaptation, const Variables& known, int depth = 0)
      : adaptation_(adaptation), known_(known), depth_(depth) {}

  /// For a place where an error and false come to the same.
  void condition(Expression& test) const {
    operands(test);
    test = comes_out(true, test);
  }

  void value(Expression& expression) const {
    if (is_call(expression, {"IF"})) return choice(expression);
    if (!is<Call>(expression) || !gives_boolean(expression) || is_call(expression, {"COALESCE"})) {
      for (Expression& argument : arguments_of(expression)) value(argument);
      return;
    }
    operands(expression);
    expression = is_written(expression) && may_fail(expression)
                     ? if_decided(expression, as_guarded(expression))
                     : comes_out(true, expression);
  }

 private:
  void choice(Expression& expression) const {
    std::vector<Expression>& arguments = as<Call>(expression)->arguments;
    value(arguments[1]);
    value(arguments[2]);
    if (!is_written(expression)) return condition(arguments[0]);
    operands(arguments[0]);
    if (!may_fail(arguments[0])) return;
    const Expression test = std::exchange(arguments[0], as_guarded(arguments[0]));
    expression = if_decided(test, expression);
  }

  /// Guards what stands inside the simple tests of a test.
  void operands(Expression& test) const {
    const Guard inner(adaptation_, known_, depth_ + 1);
    if (is_connective(test)) {
      for (Expression& part : arguments_of(test)) operands(part);
    } else if (depth_ == kDeepestGuardedTest) {
      if (contains<Call>(test, [](const Call& call) { return call.name == "IF"; }))
        adaptation_.refuse({}, "a test that lies within three other tests",
                           "compute the inner tests with `BIND`");
    } else if (is_call(test, {"IF"})) {
      inner.choice(test);
    } else {
      for (Expression& operand : arguments_of(test)) inner.value(operand);
    }
  }

  /// A test that is true just where `test` has this outcome, and no error.
  [[nodiscard]] Expression comes_out(bool outcome, const Expression& test) const {
    Expression unguarded = outcome ? test : operation("!", test);
    if (!may_fail(test)) return unguarded;
    if (!is_connective(test)) {
      const bool passes_unbound = !outcome || is_call(test, {"!=", "NOT IN"}) ||
                                  (is_written(test) && is_call(test, {"isLiteral"}));
      Guards guards = guards_of(test, passes_unbound);
      guards.push_back(std::move(unguarded));
      return all_of(std::move(guards));
    }
    const Call& call = *as<Call>(test);
    if (call.name == "!") return comes_out(!outcome, call.arguments[0]);
    std::vector<Expression> parts;
    parts.reserve(call.arguments.size());
    for (const Expression& part : call.arguments) parts.push_back(comes_out(outcome, part));
    return all_of(std::move(parts), (call.name == "&&") == outcome ? "&&" : "||");
  }

  /// `result` where the test is true or false, and else no value.
  [[nodiscard]] Expression if_decided(const Expression& test, Expression result) const {
    Expression is_decided = is_connective(test)
                                ? operation("||", comes_out(true, test), comes_out(false, test))
                                : all_of(guards_of(test, true));
    return built_in("IF", std::move(is_decided), std::move(result), no_value());
  }

  /// The test as it stands inside `if_decided`.
  [[nodiscard]] Expression as_guarded(const Expression& test) const {
    return is_connective(test) ? comes_out(true, test) : test;
  }

  [[nodiscard]] bool may_fail(const Expression& test) const {
    if (!is_connective(test)) return !guards_of(test, true).empty();
    return std::ranges::any_of(as<Call>(test)->arguments,
                               [&](const Expression& part) { return may_fail(part); });
  }

  /// What must hold for a simple test to be true or false.
  [[nodiscard]] Guards guards_of(const Expression& test, bool against_unbound) const {
    if (test == no_value()) return {{boolean(false)}};
    Guards guards;
    if (is_ordering(test) && is_written(test)) {
      guards = comparable(as<Call>(test)->arguments[0], as<Call>(test)->arguments[1]);
    }
    // Only numbers, strings and booleans are true or false.
    if (variable_name(test) != nullptr &&
        !value_of(test, known_).is(kNumber | kString | kUnbound)) {
      guards.push_back(operation("||", built_in("isNumeric", test), is_string(test),
                                 operation("=", built_in("DATATYPE", test), iri(xsd("boolean")))));
    }
    if (!against_unbound) return guards;
    walk<Expression>(test, [&](const Expression& part) {
      const Value held = value_of(part, known_);
      if (held.is_bound() || has(guards, built_in("isNumeric", part))) return false;
      if (variable_name(part) != nullptr) add(guards, built_in("BOUND", part));
      if (!gives_number(part)) {
        for (Expression& needed : argument_tests(part, known_)) add(guards, std::move(needed));
      }
      if (is_written(part) && gives_number(part)) {
        add(guards, built_in("isNumeric", part));
        return false;
      }
      if (!is_call(part, {"IN", "NOT IN"})) return is<Call>(part) && !is_lenient(part);
      // The list may have a match beside an error.
      const Expression& sought = as<Call>(part)->arguments[0];
      if (variable_name(sought) != nullptr && !value_of(sought, known_).is_bound())
        add(guards, built_in("BOUND", sought));
      return false;
    });
    return guards;
  }

  /// Numbers have an order, and so have literals of one datatype.
  [[nodiscard]] Guards comparable(const Expression& a, const Expression& b) const {
    const auto is_number = [](const Expression& value) { return built_in("isNumeric", value); };
    if (gives_number(a) && gives_number(b)) return {};
    if (gives_number(a) || gives_number(b)) return {is_number(gives_number(a) ? b : a)};
    if (gives_string(a) && gives_string(b)) return {};
    if (gives_string(a) || gives_string(b)) return {is_string(gives_string(a) ? b : a)};
    // Two IRIs may seem to have one datatype.
    Expression are_alike =
        operation("&&", built_in("isLiteral", a),
                  operation("=", built_in("DATATYPE", a), built_in("DATATYPE", b)));
    return {operation("||", operation("&&", is_number(a), is_number(b)), std::move(are_alike))};
  }

  [[nodiscard]] bool gives_number(const Expression& value) const {
    return is_call(value, {"+", "-", "*", "/"}) || value_of(value, known_).is(kNumber | kUnbound);
  }

  [[nodiscard]] bool gives_string(const Expression& value) const {
    return value_of(value, known_).is(kString | kUnbound);
  }

  const Adaptation& adaptation_;
  const Variables& known_;
  int depth_;
};

}  // namespace

void guard_tests(Adaptation& adaptation) {
  adaptation.each_whole_expression(
      [&](Expression& expression, const Variables& known, bool is_condition) {
        const Guard guard(adaptation, known);
        is_condition ? guard.condition(expression) : guard.value(expression);
      });
}

}  // namespace sparqal::emit::virtuoso
