#include "emit/unfold/sort_order.hpp"

namespace sparqal::emit {

Comparable make_comparable(const SortKey& key, bool has_text_kinds, Group& rows,
                           Expansion& expansion) {
  const Term term =
      variable_name(key.value) != nullptr ? *as<Term>(key.value) : expansion.fresh("key");
  if (key.value != Expression{term}) append(rows, Bind{key.value, term});

  Comparable result{expansion.fresh("kind"), expansion.fresh("value"), key.descending,
                    has_text_kinds};
  const Expression is_instant = operation("=", built_in("DATATYPE", term), iri(xsd("dateTime")));
  const Expression number =
      built_in("IF", operation("=", term, term), result.mark(Comparable::kNumeric),
               result.mark(Comparable::kNotANumber));
  Expression kind = built_in("IF", is_instant, result.mark(Comparable::kInstant),
                             result.mark(Comparable::kOther));
  kind = built_in("IF", built_in("isNumeric", term), number, kind);
  kind = built_in("IF", built_in("isIRI", term), result.mark(Comparable::kIriTerm), kind);
  kind = built_in("IF", built_in("isBlank", term), result.mark(Comparable::kBlankNode), kind);
  kind = built_in("IF", built_in("BOUND", term), kind, result.mark(Comparable::kNone));

  append(rows, Bind{built_in("COALESCE", kind, result.mark(Comparable::kOther)), result.kind});
  // An instant with no time zone does not compare with all that have one, so it is taken as UTC.
  const Expression text = built_in("STR", term);
  const Expression in_utc{
      Call{Call::Kind::Custom, xsd("dateTime"), {built_in("CONCAT", text, string_literal("Z"))}}};
  const Expression instant =
      built_in("IF", built_in("REGEX", text, string_literal("(Z|[+-]..:..)$")), term, in_utc);
  const auto is_of = [&](Comparable::Kind wanted) {
    return operation("=", result.kind, result.mark(wanted));
  };
  const Expression value = built_in("IF", is_of(Comparable::kNumeric), term,
                                    built_in("IF", is_of(Comparable::kInstant), instant, text));
  append(rows, Bind{built_in("COALESCE", value, string_literal("")), result.value});
  return result;
}

Expression is_comparable(const Comparable& key) {
  const auto compares = [&](Comparable::Kind kind, const char* text, const char* datatype) {
    const Term proper{Term::Kind::Literal, text, xsd(datatype)};
    return operation("||", operation("!=", key.kind, key.mark(kind)),
                     operation("<", key.value, proper), operation(">=", key.value, proper));
  };
  const Expression both =
      operation("&&", compares(Comparable::kNumeric, "0.5", "decimal"),
                compares(Comparable::kInstant, "2000-01-01T00:00:00Z", "dateTime"));
  return built_in("COALESCE", built_in("IF", both, integer(1), integer(0)), integer(0));
}

Expression compare_rows(const std::vector<Comparable>& keys, const Renaming& other) {
  const Term minus_one{Term::Kind::Literal, "-1", xsd("integer")};
  Expression order{integer(0)};
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
    for (const Term& own : {key->value, key->kind}) {
      const Term theirs = variable(other.at(own.text));
      order = built_in(
          "IF", operation(key->descending ? ">" : "<", theirs, own), minus_one,
          built_in("IF", operation(key->descending ? "<" : ">", theirs, own), integer(1), order));
    }
  }
  return order;
}

}  // namespace sparqal::emit
