// Virtuoso's departures in functions of strings and IRIs.

#include <fmt/core.h>

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/arguments.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

/// ENCODE_FOR_URI takes the upper half of Latin-1 for safe characters.
Expression with_latin_1_escaped(Expression encoded) {
  for (unsigned point = 0x80; point <= 0xFF; ++point) {
    const unsigned lead = 0xC0U | (point >> 6U);
    const unsigned tail = 0x80U | (point & 0x3FU);
    const std::string letter{static_cast<char>(lead), static_cast<char>(tail)};
    encoded = custom("bif:replace", {std::move(encoded),
                                     {string_literal(letter)},
                                     {string_literal(fmt::format("%{:X}%{:X}", lead, tail))}});
  }
  return encoded;
}

/// CONCAT keeps a language tag that only some of its strings have.
Expression with_common_tag(Expression joined, const Variables& known) {
  const std::span<Expression> parts = arguments_of(joined);
  const auto has_no_tag = [&](const Expression& part) {
    return value_of(part, known).is(~kOtherLiteral);
  };
  if (parts.size() == 1 || std::ranges::all_of(parts, has_no_tag)) return joined;
  if (std::ranges::any_of(parts, has_no_tag)) return built_in("STR", std::move(joined));
  std::vector<Expression> agree;
  for (const Expression& part : parts.subspan(1))
    agree.push_back(operation("=", built_in("LANG", parts[0]), built_in("LANG", part)));
  return built_in("IF", all_of(std::move(agree)), joined, built_in("STR", joined));
}

}  // namespace

// A search misses the empty string. STRBEFORE and STRAFTER keep the language where nothing matches.
void correct_string_searches(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Names searches{"CONTAINS", "STRSTARTS", "STRENDS", "STRBEFORE", "STRAFTER"};
    if (!is_written(expression) || !is_call(expression, searches)) return;
    const Call search = *as<Call>(expression);
    const Expression& text = search.arguments[0];
    const Expression& sought = search.arguments[1];
    const bool is_test = gives_boolean(expression);
    // Copies of nested searches would multiply.
    if (!is_test &&
        contains<Call>(search.arguments, [](const Call& call) { return call.name == "IF"; }))
      return;
    if (!is_test && !value_of(text, known).is(~kOtherLiteral)) {
      expression =
          built_in("IF", built_in("CONTAINS", text, sought), search, built_in("STR", search));
    }
    const Term* term = as<Term>(sought);
    if (term != nullptr && !term->is_variable() && !term->text.empty()) return;
    Expression if_empty = is_test                     ? built_in("isLiteral", text)
                          : search.name == "STRAFTER" ? text
                                                      : Expression{search};
    if (term != nullptr && term->qualifier.starts_with('@')) {
      if_empty = built_in("IF", operation("=", built_in("LANG", text), built_in("LANG", sought)),
                          std::move(if_empty), no_value());
    }
    expression =
        built_in("IF", operation("=", built_in("STR", sought), Term{Term::Kind::Literal, ""}),
                 if_empty, expression);
  });
}

// A function of a wrong term has a value, or fails the request. `blank-nodes` and `arithmetic` see
// to those that are trusted here.
void test_arguments(Adaptation& adaptation) {
  guard_arguments(adaptation, {"STR", "ABS", "CEIL", "FLOOR", "ROUND"});
}

// Some functions get text outside ASCII wrong, or lose a part of their result. GROUP_CONCAT may
// fail if it is given no separator.
void correct_functions(Adaptation& adaptation) {
  each<Aggregate>(adaptation.query, [](Aggregate& list) {
    if (list.name == "GROUP_CONCAT" && !list.separator) list.separator = " ";
  });
  adaptation.each_expression([&](Expression& expression, const Variables& known) {
    if (!is_written(expression) || arguments_of(expression).empty()) return;
    const std::string name = as<Call>(expression)->name;
    const Expression first = arguments_of(expression)[0];
    const bool may_be_tagged = is<Term>(first) && !value_of(first, known).is(~kOtherLiteral);
    const Expression has_tag = operation("!=", built_in("LANG", first), string_literal(""));
    if (name == "TZ") {
      expression =
          built_in("REPLACE", expression, string_literal("^([0-9])"), string_literal("+$1"));
    } else if (name == "CONCAT") {
      expression = with_common_tag(std::move(expression), known);
    } else if (name == "ENCODE_FOR_URI") {
      expression = with_latin_1_escaped(std::move(expression));
    } else if (name == "MD5" || name.starts_with("SHA")) {
      arguments_of(expression)[0] =
          custom("bif:charset_recode",
                 {built_in("STR", first), {string_literal("UTF-8")}, {string_literal("_WIDE_")}});
    } else if (name == xsd("string") && may_be_tagged) {
      *as<Call>(expression) = {
          Call::Kind::BuiltIn, "STR", {first}, false, as<Call>(expression)->span};
    } else if (name == "DATATYPE" && may_be_tagged) {
      expression = built_in("COALESCE", expression, iri(rdf("langString")));
    } else if (name == "REPLACE" && may_be_tagged) {
      const Expression tag = either(has_tag, built_in("LANG", first), {string_literal("und")});
      expression = built_in("IF", has_tag, built_in("STRLANG", expression, tag), expression);
    }
  });
}

// A constant outside ASCII is another kind of string than a stored one, and garbles it when the two
// meet. SUBSTR gives the stored kind.
void narrow_strings(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& /*known*/) {
    Aggregate* list = as<Aggregate>(expression);
    if (list == nullptr || is_ascii(list->separator.value_or(""))) return;
    const Term separator = string_literal(*std::exchange(list->separator, ""));
    list->arguments[0] = built_in("CONCAT", separator, built_in("STR", list->arguments[0]));
    expression = built_in("STRAFTER", expression, separator);
  });
  adaptation.each_whole_expression([](Expression& whole, const Variables&, bool is_condition) {
    // As a filter, an equality becomes a look-up, which is right.
    if (is_condition && is_call(whole, {"="}) &&
        std::ranges::all_of(as<Call>(whole)->arguments, kIs<Term>))
      return;
    walk<Expression>(whole, [](Expression& part) {
      const Term* term = as<Term>(part);
      if (term == nullptr) return !is<Exists>(part);
      if (term->is(Term::Kind::Literal) && term->qualifier.empty() && !is_ascii(term->text))
        part = built_in("SUBSTR", *term, integer(1));
      return false;
    });
  });
}

// A blank node is an IRI under `nodeID://`. As a subject it passes `isIRI`, and it has a text,
// which may pass for a number.
void tell_blank_nodes(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const bool is_test = is_call(expression, {"isIRI", "isURI"});
    if ((!is_test && !is_call(expression, {"STR", xsd("string"), xsd("double")})) ||
        arguments_of(expression).size() != 1)
      return;
    const Expression node = as<Call>(expression)->arguments[0];
    if (variable_name(node) == nullptr || value_of(node, known).is(~kBlank)) return;
    if (is_test)
      expression = operation("&&", expression, operation("!", built_in("isBlank", node)));
    else if (is_written(expression))
      expression = either(built_in("isBlank", node), no_value(), expression);
  });
}

// `IRI("x")` ignores BASE.
void resolve_iris(Adaptation& adaptation) {
  resolve_iris_by(adaptation, [](const Expression& text, const std::string& base) {
    return custom("bif:rfc1808_expand_uri", {{string_literal(base)}, text});
  });
}

}  // namespace sparqal::emit::virtuoso
