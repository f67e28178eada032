// Virtuoso keeps IRIs and long strings under numbers of its own, and may compare those numbers.

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// The text of a value that passes the test, and else no value.
Expression text_if(Expression test, const Expression& value) {
  return built_in("IF", std::move(test), built_in("STR", value), no_value());
}

/// A number from VALUES has no `LANG` at all, which would differ from the empty one.
Expression is_tagged(const Expression& value) {
  return operation("&&", built_in("isLiteral", value),
                   operation(">", built_in("STRLEN", built_in("LANG", value)), integer(0)));
}

Expression is_other_literal(const Expression& value) {
  return operation("&&", built_in("isLiteral", value), operation("!", is_string(value)),
                   operation("=", built_in("LANG", value), string_literal("")));
}

/// A text that sorts as a string with a language tag does, and else no value.
Expression tag_and_text(const Expression& value) {
  const Expression text =
      built_in("CONCAT", built_in("LANG", value), string_literal(" "), built_in("STR", value));
  return built_in("IF", is_tagged(value), text, no_value());
}

/// A function of Virtuoso's own gets the whole of a stored value, of whatever type.
void compare_whole_values(Expression& expression, const Variables& known) {
  Call* call = as<Call>(expression);
  const auto is_no_string = [&](const Expression& operand) {
    return value_of(operand, known).is(~kString);
  };
  if (call == nullptr || !Names{"<", ">", "<=", ">="}.contains(call->name) ||
      std::ranges::any_of(call->arguments, is_no_string))
    return;
  for (Expression& operand : call->arguments) {
    if (variable_name(operand) != nullptr) operand = either({integer(1)}, operand, {integer(0)});
  }
}

/// A key that goes before a column's own. It puts blank nodes, IRIs, strings and other literals in
/// that order, and has the text of strings. It is one key, since a query may have only twenty.
std::optional<Expression> leading_key(const Expression& column, const Value& value) {
  const auto may_be = [&](Kinds kinds) { return !value.is(~kinds); };
  std::vector<Expression> parts;
  const auto comes_last = [&](Expression test) {
    parts.push_back(built_in("IF", std::move(test), string_literal("b"), string_literal("a")));
  };
  const auto then_by = [&](Expression text) {
    parts.push_back(built_in("COALESCE", std::move(text), string_literal("")));
  };
  const auto if_bound = [&](Expression test) {
    return operation("&&", built_in("BOUND", column), std::move(test));
  };
  if (may_be(kLiteral) && may_be(kResource | kUnbound))
    comes_last(if_bound(built_in("isLiteral", column)));
  if (may_be(kBlank) && may_be(kIri)) comes_last(built_in("isIRI", column));
  if (may_be(kOtherLiteral) || (may_be(kString) && may_be(kNumber)))
    comes_last(if_bound(
        operation("&&", built_in("isLiteral", column), operation("!", is_string(column)))));
  if (may_be(kOtherLiteral)) {
    comes_last(if_bound(is_other_literal(column)));
    then_by(tag_and_text(column));
  }
  if (may_be(kString)) then_by(text_if(is_string(column), column));
  if (parts.empty() || value.is(kNumber | kUnbound)) return std::nullopt;
  return parts.size() == 1 ? parts[0] : Expression{Call{Call::Kind::BuiltIn, "CONCAT", parts}};
}

void sort_as_text(Query& select, Adaptation& adaptation) {
  if (select.order_by.empty()) return;
  Variables known = adaptation.shapes.of(select).variables;
  known.merge(adaptation.shapes.of(select.where).variables);
  const auto key_before = [&](const SortKey& key) {
    return variable_name(key.value) != nullptr ? leading_key(key.value, value_of(key.value, known))
                                               : std::nullopt;
  };
  if (std::ranges::none_of(select.order_by,
                           [&](const SortKey& key) { return key_before(key).has_value(); }))
    return;
  // After grouping, one expression cannot use another.
  if (is_grouped(select)) {
    if (select.values) return;
    group_in_sub_select(select, adaptation.names);
  }
  for (SortKey& key : std::exchange(select.order_by, {})) {
    if (std::optional<Expression> leading = key_before(key))
      select.order_by.push_back({std::move(*leading), key.descending});
    select.order_by.push_back(std::move(key));
  }
}

}  // namespace

// Stored strings that agree in their first 20 bytes are in the order of their arrival, and with
// a LIMIT the kinds of term are mixed.
void order_strings_as_text(Adaptation& adaptation) {
  adaptation.each_expression(compare_whole_values);
  each<Query>(adaptation.query, [&](Query& select) { sort_as_text(select, adaptation); });
}

// So are IRIs and such strings to MIN and MAX.
void find_extremes_by_text(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* extreme = as<Aggregate>(expression);
    if (extreme == nullptr || (extreme->name != "MIN" && extreme->name != "MAX")) return;
    const Expression argument = extreme->arguments[0];
    const Value value = value_of(argument, known);
    const bool may_be_tagged = value.is(kOtherLiteral | kUnbound) && !value.is(kUnbound);
    if (value.is(~(kIri | kString)) && !may_be_tagged) return;

    const std::string name = extreme->name;
    const auto of = [&](Expression values) {
      return Expression{Aggregate{name, {std::move(values)}}};
    };
    if (value.is(kIri | kUnbound) || value.is(kString | kUnbound)) {
      const Expression text = of(built_in("STR", argument));
      expression = value.is(kIri | kUnbound) ? built_in("IRI", text) : text;
      return;
    }
    // Aggregates skip missing values here. Blank nodes and IRIs come first, then strings, tagged
    // strings and other literals.
    std::vector<Expression> kinds;
    if (!value.is(~kBlank))
      kinds.push_back(built_in("IRI", of(text_if(built_in("isBlank", argument), argument))));
    if (!value.is(~kIri))
      kinds.push_back(built_in("IRI", of(text_if(built_in("isIRI", argument), argument))));
    if (!value.is(~kString)) kinds.push_back(of(text_if(is_string(argument), argument)));
    if (!value.is(~kOtherLiteral)) {
      const Expression both = of(tag_and_text(argument));
      kinds.push_back(built_in(
          "IF", operation(">", built_in("STRLEN", both), integer(0)),
          built_in("STRLANG", built_in("STRAFTER", both, string_literal(" ")),
                   built_in("STRBEFORE", built_in("COALESCE", both, string_literal("und ")),
                            string_literal(" "))),
          no_value()));
    }
    kinds.push_back(of(built_in("IF", is_other_literal(argument), argument, no_value())));
    if (name == "MAX") std::ranges::reverse(kinds);
    kinds.push_back(expression);
    expression = {Call{Call::Kind::BuiltIn, "COALESCE", std::move(kinds)}};
  });
}

}  // namespace sparqal::emit::virtuoso
