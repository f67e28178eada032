#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {
namespace {

bool mixes_strings(const Value& value) {
  return !value.is(~kString) && !value.is(~(kNumber | kOtherLiteral));
}

/// Whether it is a string, with or without a language tag, or no literal at all.
Expression sorts_early(const Expression& value) {
  return operation("||", operation("!", built_in("isLiteral", value)),
                   operation("=", built_in("DATATYPE", value), iri(xsd("string"))),
                   operation("!=", built_in("LANG", value), string_literal("")));
}

}  // namespace

// Strings sort after numbers, or among them. The standard leaves that open, and the other stores
// have them first.
void sort_strings_first(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* extreme = as<Aggregate>(expression);
    if (extreme == nullptr || (extreme->name != "MIN" && extreme->name != "MAX")) return;
    const Expression& value = extreme->arguments[0];
    if (!mixes_strings(value_of(value, known))) return;
    // The values of the losing kind give way to one that loses against any other.
    const bool is_least = extreme->name == "MIN";
    const Expression wins = is_least ? sorts_early(value) : operation("!", sorts_early(value));
    const Expression loser{is_least ? string_literal("\U0010FFFF") : iri("urn:sparqal:none")};
    const Aggregate any_wins{
        "MAX", {built_in("COALESCE", built_in("IF", wins, integer(1), integer(0)), integer(0))}};
    expression =
        built_in("IF", operation("=", any_wins, integer(1)),
                 Aggregate{extreme->name, {built_in("IF", wins, value, loser)}}, expression);
  });
  each<Query>(adaptation.query, [&](Query& query) {
    if (query.order_by.empty()) return;
    Variables known = adaptation.shapes.of(query).variables;
    known.merge(adaptation.shapes.of(query.where).variables);
    for (SortKey& key : std::exchange(query.order_by, {})) {
      if (is<Term>(key.value) && mixes_strings(value_of(key.value, known))) {
        const Expression is_late = built_in(
            "COALESCE", built_in("IF", sorts_early(key.value), integer(0), integer(1)), integer(0));
        query.order_by.push_back({is_late, key.descending});
      }
      query.order_by.push_back(std::move(key));
    }
  });
}

}  // namespace sparqal::emit
