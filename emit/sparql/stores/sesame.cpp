// RDF4J and Blazegraph both come from Sesame, and share its departures in expressions.

#include "emit/sparql/stores/sesame.hpp"

#include <fmt/core.h>

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"

namespace sparqal::emit::sesame {
namespace {

/// A count of characters in a regular expression: the number rounded, and not below 0.
Expression repetitions(const Expression& number) {
  const Expression whole{Call{Call::Kind::Custom, xsd("integer"), {built_in("ROUND", number)}}};
  return built_in("STR", built_in("IF", operation(">", number, integer(0)), whole, integer(0)));
}

/// Matches a whole string, with what `SUBSTR` takes as its one group.
Expression substring_pattern(const std::vector<Expression>& arguments) {
  const auto count = [&](std::size_t at) -> std::optional<std::uint64_t> {
    const Term* term = as<Term>(arguments[at]);
    const bool is_count = term != nullptr && term->qualifier == xsd("integer") &&
                          term->text.size() < 10 && term->text[0] > '0';
    return is_count ? std::optional(count_of(*term)) : std::nullopt;
  };
  const bool has_length = arguments.size() > 2;
  if (const auto start = count(1), length = has_length ? count(2) : start; start && length) {
    return {string_literal(fmt::format("^.{{0,{}}}(.{{0,{}}}).*$", *start - 1,
                                       has_length ? std::to_string(*length) : ""))};
  }
  const Expression skipped = operation("-", arguments[1], integer(1));
  const Expression length =
      has_length ? repetitions(built_in("IF", operation(">", skipped, integer(0)), arguments[2],
                                        operation("+", arguments[2], skipped)))
                 : Expression{string_literal("")};
  return built_in("CONCAT", string_literal("^.{0,"), repetitions(skipped), string_literal("}(.{0,"),
                  length, string_literal("}).*$"));
}

/// Whether they may be literals of which neither type compares with the other.
bool may_be_unlike(const Value& a, const Value& b) {
  const Kinds both = (a.possible | b.possible) & kLiteral;
  return !a.is(~kLiteral) && !b.is(~kLiteral) && (both & ~kNumber) != 0 && both != kString;
}

void compare_in(Expression& test, const Variables& known, bool is_condition) {
  if (is_call(test, is_condition ? Names{"NOT IN"} : Names{"NOT IN", "IN"}) &&
      as<Call>(test)->arguments.size() > 1 &&
      contains<Term>(test, [](const Term& term) { return term.is(Term::Kind::Literal); })) {
    const Call list = *as<Call>(test);
    const bool is_in = list.name == "IN";
    std::vector<Expression> parts;
    for (const Expression& other : std::span(list.arguments).subspan(1))
      parts.push_back(
          {Call{list.kind, is_in ? "=" : "!=", {list.arguments[0], other}, false, list.span}});
    test = all_of(std::move(parts), is_in ? "||" : "&&");
  }
  for (Expression& part : arguments_of(test))
    compare_in(part, known, is_condition && is_call(test, {"&&", "||"}));
  // To a filter, false is as good as an error.
  if (!is_written(test) || !is_call(test, is_condition ? Names{"!="} : Names{"!=", "="})) return;
  const Call& call = *as<Call>(test);
  if (!may_be_unlike(value_of(call.arguments[0], known), value_of(call.arguments[1], known)))
    return;
  std::vector<Expression> have_known_types;
  for (const Expression& side : call.arguments) {
    if (value_of(side, known).is(kNumber | kString)) continue;
    have_known_types.push_back(built_in("STRSTARTS", built_in("STR", built_in("DATATYPE", side)),
                                        string_literal(std::string(kXsd))));
  }
  test = built_in(
      "COALESCE", test,
      built_in("IF", all_of(std::move(have_known_types)), boolean(call.name == "!="), no_value()));
}

}  // namespace

// STRLEN and SUBSTR count a character above U+FFFF as two. Regular expressions do not.
void count_code_points(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& /*known*/) {
    if (!is_written(expression) || !is_call(expression, {"STRLEN", "SUBSTR"})) return;
    std::vector<Expression>& arguments = as<Call>(expression)->arguments;
    if (is_call(expression, {"STRLEN"})) {
      arguments[0] = built_in("REPLACE", arguments[0], string_literal(R"([\x{10000}-\x{10FFFF}])"),
                              string_literal("x"));
    } else {
      expression = built_in("REPLACE", arguments[0], substring_pattern(arguments),
                            string_literal("$1"), string_literal("s"));
    }
  });
}

// `"a" != 1` is an error. The standard lets a store say that it is true, and the others do.
void compare_unlike_literals(Adaptation& adaptation) {
  adaptation.each_whole_expression(compare_in);
}

// `COALESCE()` is a parse error, and a constant that is an error may fail the request. A variable
// that nothing binds has no value either, but may not stand beside an aggregate. Nor, on
// Blazegraph, may a call on constants.
void spell_out_no_value(Adaptation& adaptation) {
  const auto is_none = [](const Expression& expression) { return expression == no_value(); };
  each<Query>(adaptation.query, [&](Query& query) {
    bool is_misplaced = false;
    const auto look = [&](const Expression& part) {
      is_misplaced =
          is_misplaced || (is<Call>(part) && !has_aggregate(part) && mentioned(part).empty());
      return is<Call>(part);
    };
    walk<Expression>(query.projection, look);
    walk<Expression>(query.having, look);
    if (is_misplaced && is_grouped(query) && !query.values)
      group_in_sub_select(query, adaptation.names);
  });
  if (!contains<Expression>(adaptation.query, is_none)) return;
  const Term none = variable(adaptation.names.fresh("_none"));
  each<Expression>(adaptation.query, [&](Expression& expression) {
    if (is_none(expression)) expression = {none};
  });
}

}  // namespace sparqal::emit::sesame
