#include "compiler/extensions/sort_order.hpp"

namespace sparqal {

Comparable make_comparable(const SortKey& key, Group& rows, Expansion& expansion) {
  const Term term =
      variable_name(key.value) != nullptr ? *as<Term>(key.value) : expansion.fresh("key");
  if (key.value != Expression{term}) append(rows, Bind{key.value, term});

  const Expression is_instant = operation("=", built_in("DATATYPE", term), iri(xsd("dateTime")));
  const Expression number =
      built_in("IF", operation("=", term, term), integer(Comparable::kNumeric),
               integer(Comparable::kNotANumber));
  Expression kind =
      built_in("IF", is_instant, integer(Comparable::kInstant), integer(Comparable::kOther));
  kind = built_in("IF", built_in("isNumeric", term), number, kind);
  kind = built_in("IF", built_in("isIRI", term), integer(Comparable::kIriTerm), kind);
  kind = built_in("IF", built_in("isBlank", term), integer(Comparable::kBlankNode), kind);
  kind = built_in("IF", built_in("BOUND", term), kind, integer(Comparable::kNone));

  Comparable result{expansion.fresh("kind"), expansion.fresh("value"), key.descending};
  append(rows, Bind{built_in("COALESCE", kind, integer(Comparable::kOther)), result.kind});
  const Expression has_own_order =
      operation("IN", result.kind, integer(Comparable::kNumeric), integer(Comparable::kInstant));
  append(rows, Bind{built_in("COALESCE", built_in("IF", has_own_order, term, built_in("STR", term)),
                             string_literal("")),
                    result.value});
  return result;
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

}  // namespace sparqal
