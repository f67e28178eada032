// The Oxigraph server's departures.

#include "emit/sparql/stores/target.hpp"

#include <charconv>

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/sparql/steps/plain.hpp"

namespace sparqal::emit::oxigraph {
namespace {

bool is_arithmetic(const Expression& expression) {
  const Call* call = as<Call>(expression);
  return call != nullptr && call->kind == Call::Kind::Operator &&
         Names{"+", "-", "*", "/"}.contains(call->name);
}

/// The same arithmetic, with a double on the left of each product and quotient.
Expression in_doubles(Expression expression) {
  if (!is_arithmetic(expression)) return expression;
  Call& call = *as<Call>(expression);
  for (Expression& operand : call.arguments) operand = in_doubles(std::move(operand));
  if (call.name == "*" || call.name == "/") {
    call.arguments[0] =
        operation("*", Term{Term::Kind::Literal, "1e0", xsd("double")}, call.arguments[0]);
  }
  return expression;
}

bool may_lose_decimal(const Expression& expression, const Variables& known) {
  if (!is_arithmetic(expression)) return false;
  const Call& call = *as<Call>(expression);
  const auto is_double = [&](const Expression& operand) {
    return value_of(operand, known).is(kDouble | kUnbound);
  };
  return ((call.name == "*" || call.name == "/") &&
          std::ranges::none_of(call.arguments, is_double)) ||
         std::ranges::any_of(call.arguments, [&](const Expression& operand) {
           return may_lose_decimal(operand, known);
         });
}

void round_decimals_in(Expression& expression, const Variables& known, bool is_outermost) {
  if (!is<Call, Aggregate>(expression)) return;
  const bool is_double = value_of(expression, known).is(kDouble | kUnbound);
  const bool needs_fallback = is_outermost && may_lose_decimal(expression, known);
  for (Expression& argument : is<Call>(expression) ? as<Call>(expression)->arguments
                                                   : as<Aggregate>(expression)->arguments) {
    round_decimals_in(argument, known, !is_arithmetic(expression));
  }
  if (!needs_fallback) return;
  Expression fallback = in_doubles(expression);
  if (!is_double) fallback = {Call{Call::Kind::Custom, xsd("decimal"), {std::move(fallback)}}};
  expression = built_in("COALESCE", std::move(expression), std::move(fallback));
}

// A decimal product of more than 18 places has no value, and nor have some quotients. Those are
// computed in doubles, and cast back.
void round_decimals(Adaptation& adaptation) {
  adaptation.each_whole_expression(
      [](Expression& expression, const Variables& known, bool /*is_condition*/) {
        round_decimals_in(expression, known, true);
      });
}

/// The filters of the whole query, or of an OPTIONAL, rightly see all that there is.
void rename_in(Group& group, bool sees_all, NameSupply& names) {
  const Columns scope = in_scope(group);
  for (Element& element : group.elements) {
    if (is<Filter>(element) && !sees_all) {
      walk<Exists>(element, [&](Exists& exists) {
        Renaming own;
        for (const std::string& name : mentioned(exists)) {
          if (!has(scope, name)) own[name] = names.fresh(name);
        }
        rename(exists, own);
        return false;
      });
    }
    if (is<Filter, Bind, Service>(element)) continue;
    walk<Group>(element, [&](Group& inner) {
      rename_in(inner, is<Optional>(element), names);
      return false;
    });
  }
}

// An EXISTS inside an operand of a join sees the values of the other operand. With names of their
// own, its other variables stay free.
void keep_exists_private(Adaptation& adaptation) {
  rename_in(adaptation.query.where, true, adaptation.names);
}

// `:p|:q` gives each pair of nodes once, however many ways there are.
void count_every_alternative(Adaptation& adaptation) {
  const auto is_alternative = [](const Path& path) { return path.kind == Path::Kind::Alternative; };
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    for (Element& element : group.elements) {
      if (!is<Triple>(element) || !contains<Path>(element, is_alternative)) continue;
      element = {spell_out_path(*as<Triple>(element), adaptation.names,
                                [](Triple part) { return Element{std::move(part)}; })};
    }
  });
}

/// The constant's value, or none if it needs more than 64 bits.
std::optional<std::int64_t> in_64_bits(const Term& integer) {
  std::int64_t value = 0;
  const char* const text = integer.text.data();
  if (std::from_chars(text, text + integer.text.size(), value).ec == std::errc::result_out_of_range)
    return std::nullopt;
  return value;
}

// An integer beyond 64 bits is no number to it, and one at the limit is a step away from that.
void refuse_long_integers(Adaptation& adaptation) {
  const auto as_integer = [](const Expression& expression) {
    const Term* term = as<Term>(expression);
    return term != nullptr && term->qualifier == xsd("integer") ? term : nullptr;
  };
  each<Expression>(adaptation.query, [&](const Expression& expression) {
    if (const Term* term = as_integer(expression); term != nullptr && !in_64_bits(*term))
      adaptation.refuse(term->span, "an integer beyond 64 bits", "write it as a double");
    if (!is_call(expression, {"+", "-", "*"}) || mentioned(expression).empty()) return;
    for (const Expression& operand : as<Call>(expression)->arguments) {
      const Term* term = as_integer(operand);
      const std::int64_t value = term != nullptr ? in_64_bits(*term).value_or(0) : 0;
      if (value <= -INT64_MAX || value == INT64_MAX)
        adaptation.refuse(term->span, "arithmetic at the limit of 64 bits", "write it as a double");
    }
  });
}

// `BNODE("x")` is one node for all rows. So each row draws an ending for its labels.
void label_each_row(Adaptation& adaptation) {
  const auto relabel = [&](auto& node, const Term& ending) {
    bool found = false;
    walk<Expression>(node, [&](Expression& part) {
      if (!is_call(part, {"BNODE"}) || arguments_of(part).empty()) return !is<Exists>(part);
      Expression& label = arguments_of(part)[0];
      label = built_in("MD5", built_in("CONCAT", label, ending));
      found = true;
      return false;
    });
    return found;
  };
  each<Group>(adaptation.query, [&](Group& group) {
    const Term ending = variable(adaptation.names.fresh("_ending"));
    const auto first = std::ranges::find_if(group.elements, [&](Element& element) {
      return is<Bind>(element) && relabel(element, ending);
    });
    if (first == group.elements.end()) return;
    for (Element& later : std::span(first + 1, group.elements.end())) {
      if (is<Bind>(later)) relabel(later, ending);
    }
    group.elements.insert(first, {Bind{built_in("STRUUID"), ending}});
  });
  each<Query>(adaptation.query, [&](Query& select) {
    const Term ending = variable(adaptation.names.fresh("_ending"));
    if (!is_grouped(select) && relabel(select.projection, ending))
      append(select.where, Bind{built_in("STRUUID"), ending});
  });
}

// GROUP_CONCAT keeps a language tag that all its strings have.
void concatenate_without_tags(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* list = as<Aggregate>(expression);
    if (list != nullptr && list->name == "GROUP_CONCAT" &&
        !value_of(list->arguments[0], known).is(~kOtherLiteral))
      expression = built_in("STR", expression);
  });
}

}  // namespace

Target target() {
  return {"oxigraph",
          "Oxigraph",
          {.joins_as_written = true, .lookup = StoreTraits::Lookup::Indexed},
          {{"warnings", refuse_long_integers},
           {"blank-nodes", label_each_row},
           {"merged-graphs", match_merged_graphs_once},
           {"string-order", sort_strings_first},
           {"strict-functions", concatenate_without_tags},
           {"private-exists", keep_exists_private},
           {"round-decimals", round_decimals},
           {"counted-alternatives", count_every_alternative}},
          {.graphs = true, .suspects = tests_sub_select}};
}

}  // namespace sparqal::emit::oxigraph
