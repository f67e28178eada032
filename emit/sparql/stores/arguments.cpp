// A function of the wrong kind of term, or of none, has no value. Some stores give it one, or fail
// the request. So the outermost call tests what all those in it need:
//
//     UCASE(STR(?a))   ==>   IF(BOUND(?a) && !isBlank(?a), UCASE(STR(?a)), COALESCE())

#include "emit/sparql/stores/arguments.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal::emit {
namespace {

/// A text is a string, or one with a language tag.
enum class Need { String, Text, Number, Time, Literal, Spelling, Digits };

/// What a function needs of its first arguments. The last entry holds for any further ones.
std::vector<Need> needs_of(const Expression& call) {
  if (!is_written(call)) return {};
  if (is_call(call, {"CONCAT", "CONTAINS", "ENCODE_FOR_URI", "LCASE", "REGEX", "REPLACE",
                     "STRAFTER", "STRBEFORE", "STRENDS", "STRLEN", "STRSTARTS", "UCASE"}))
    return {Need::Text};
  if (is_call(call, {"LANGMATCHES", "MD5", "SHA1", "SHA256", "SHA384", "SHA512", "STRLANG"}))
    return {Need::String};
  if (is_call(call, {"SUBSTR"})) return {Need::Text, Need::Number};
  if (is_call(call, {"STRDT"})) return {Need::String, Need::Spelling};
  if (is_call(call, {"ABS", "CEIL", "FLOOR", "ROUND"})) return {Need::Number};
  if (is_call(call, {"YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS", "TZ", "TIMEZONE"}))
    return {Need::Time};
  if (is_call(call, {"LANG", "DATATYPE"})) return {Need::Literal};
  if (is_call(call, {"STR", "IRI", "URI"})) return {Need::Spelling};
  if (is_call(call, {xsd("integer"), xsd("decimal")})) return {Need::Digits};
  return {};
}

/// Whether the call gives what is needed whenever its own arguments are right.
bool provides(const Expression& call, Need need) {
  if (needs_of(call).empty() || as<Call>(call)->kind == Call::Kind::Custom) return false;
  const Value value = value_of(call, {});
  if (need == Need::String) return value.is(kString | kUnbound);
  if (need == Need::Text)
    return value.is(kString | kOtherLiteral | kUnbound) && !gives_boolean(call) &&
           !is_call(call, {"STRDT", "TIMEZONE"});
  if (need == Need::Number) return value.is(kNumber | kUnbound);
  return need == Need::Spelling || (need == Need::Literal && value.is(kLiteral | kUnbound));
}

class Guard {
 public:
  Guard(const Variables& known, const Names& trusted) : known_(known), trusted_(trusted) {}

  void wrap(Expression& expression) const {
    if (needs_of(expression).empty() || is_call(expression, trusted_)) {
      for (Expression& argument : arguments_of(expression)) wrap(argument);
      return;
    }
    std::vector<Expression> tests;
    collect(expression, tests);
    if (!tests.empty())
      expression = built_in("IF", all_of(std::move(tests)), std::move(expression), no_value());
  }

  void collect(Expression& call, std::vector<Expression>& tests) const {
    const std::vector<Need> needs = needs_of(call);
    const std::span<Expression> arguments = arguments_of(call);
    for (std::size_t i = 0; i < arguments.size() && !needs.empty(); ++i) {
      const Need need = needs[std::min(i, needs.size() - 1)];
      if (provides(arguments[i], need)) {
        collect(arguments[i], tests);
        continue;
      }
      const Value value = value_of(arguments[i], known_);
      wrap(arguments[i]);
      for (Expression& test : tests_of(arguments[i], value, need)) {
        if (!has(tests, test)) tests.push_back(std::move(test));
      }
    }
  }

 private:
  static std::vector<Expression> tests_of(const Expression& term, const Value& value, Need need) {
    std::vector<Expression> tests;
    const auto unless_known = [&](Kinds kinds, Expression test) {
      if (!value.is(kinds)) tests.push_back(std::move(test));
    };
    const Expression nothing{string_literal("")};
    const Expression has_tag = operation("!=", built_in("LANG", term), nothing);
    const Term* constant = as<Term>(term);
    const bool is_variable = constant != nullptr && constant->is_variable();
    if (constant != nullptr && constant->qualifier.starts_with('@') && need == Need::Text)
      return {};
    if (need == Need::Number) {
      unless_known(kNumber, built_in("isNumeric", term));
    } else if (need == Need::Digits) {
      if (!value.is(~kString)) tests.push_back(operation("!=", built_in("STR", term), nothing));
    } else if (need == Need::String || need == Need::Text) {
      const Expression is_plain = operation("=", built_in("DATATYPE", term), iri(xsd("string")));
      unless_known(kLiteral | kUnbound, built_in("isLiteral", term));
      unless_known(kString, need == Need::String ? is_plain : operation("||", is_plain, has_tag));
    } else {
      const Expression none{iri("urn:sparqal:none")};
      unless_known(kBound, is_variable ? built_in("BOUND", term)
                                       : operation("!=", built_in("COALESCE", term, none), none));
      if (need == Need::Spelling) unless_known(~kBlank, operation("!", built_in("isBlank", term)));
      else unless_known(kLiteral | kUnbound, built_in("isLiteral", term));
      if (need == Need::Time) {
        const Expression type = built_in("STR", built_in("DATATYPE", term));
        tests.push_back(built_in("REGEX", type, string_literal("#(date|time|g[YMD])")));
      }
    }
    return tests;
  }

  const Variables& known_;
  const Names& trusted_;
};

}  // namespace

std::vector<Expression> argument_tests(Expression call, const Variables& known) {
  std::vector<Expression> tests;
  Guard(known, {}).collect(call, tests);
  return tests;
}

void guard_arguments(Adaptation& adaptation, const Names& trusted) {
  adaptation.each_whole_expression(
      [&](Expression& whole, const Variables& known, bool /*is_condition*/) {
        Guard(known, trusted).wrap(whole);
      });
}

}  // namespace sparqal::emit
