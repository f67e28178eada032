// The standard leaves open how literals of different types are ordered. The embedded store has
// strings first, then those with a language tag, and then all others. Some stores mix them.

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {
namespace {

/// Whatever is no literal ranks with the strings, and any store has it before them.
enum Rank : std::uint64_t { kStrings, kTagged, kOthers };

bool mixes_ranks(const Value& value) {
  return !value.is(~kOtherLiteral) || (!value.is(~kString) && !value.is(~kNumber));
}

Expression rank_of(const Expression& value) {
  const Expression if_not_tagged =
      built_in("IF", operation("=", built_in("DATATYPE", value), iri(xsd("string"))),
               integer(kStrings), integer(kOthers));
  const Expression if_literal =
      built_in("IF", operation("!=", built_in("LANG", value), string_literal("")), integer(kTagged),
               if_not_tagged);
  return built_in("IF", built_in("COALESCE", built_in("isLiteral", value), boolean(false)),
                  if_literal, integer(kStrings));
}

/// The extreme among the values of the extreme rank. The others give way to one that loses.
Expression extreme_by_rank(const Aggregate& extreme) {
  const Expression& value = extreme.arguments[0];
  const auto of = [&](Expression values) {
    Aggregate same = extreme;
    same.arguments = {std::move(values)};
    return Expression{std::move(same)};
  };
  const auto if_rank = [&](Rank rank, const Term& loser, Expression otherwise) {
    const auto is_rank = [&](Expression found) { return operation("=", found, integer(rank)); };
    return built_in("IF", is_rank(of(rank_of(value))),
                    of(built_in("IF", is_rank(rank_of(value)), value, loser)),
                    std::move(otherwise));
  };
  if (extreme.name == "MAX") {
    const Term first = iri("urn:sparqal:none");
    return if_rank(kOthers, first, if_rank(kTagged, first, {extreme}));
  }
  const Term last = string_literal("\U0010FFFF");
  return if_rank(kStrings, last, if_rank(kTagged, {last.kind, last.text, "@zzz"}, {extreme}));
}

}  // namespace

void sort_strings_first(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* extreme = as<Aggregate>(expression);
    if (extreme != nullptr && (extreme->name == "MIN" || extreme->name == "MAX") &&
        mixes_ranks(value_of(extreme->arguments[0], known)))
      expression =
          built_in("IF", built_in("isLiteral", expression), extreme_by_rank(*extreme), expression);
  });
  // Over no rows, RDF4J fails on an aggregate of anything but a variable.
  group_only_variables(adaptation);
  each<Query>(adaptation.query, [&](Query& query) {
    if (query.order_by.empty()) return;
    Variables known = adaptation.shapes.of(query).variables;
    known.merge(adaptation.shapes.of(query.where).variables);
    for (SortKey& key : std::exchange(query.order_by, {})) {
      if (is<Term>(key.value) && mixes_ranks(value_of(key.value, known)))
        query.order_by.push_back({rank_of(key.value), key.descending});
      query.order_by.push_back(std::move(key));
    }
  });
}

}  // namespace sparqal::emit
