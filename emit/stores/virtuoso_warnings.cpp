// Virtuoso's departures that no rewrite mends.

#include <fmt/core.h>

#include "emit/stores/work_around.hpp"

namespace sparqal::emit::virtuoso {

void warn_of_faults(Adaptation& adaptation) {
  const Query& query = adaptation.query;
  each<Call>(query, [&](const Call& call) {
    if ((call.name == "UUID" || call.name == "STRUUID") &&
        !adaptation.shapes.of(query).is_scalar()) {
      adaptation.warn(call.span,
                      fmt::format("Virtuoso gives all rows of a query the same `{}()`", call.name),
                      "build the identifier from the row's own values");
    }
  });
  each<Term>(query, [&](const Term& term) {
    if (term.text == "NaN" && (term.qualifier == xsd("double") || term.qualifier == xsd("float"))) {
      adaptation.warn(term.span,
                      "Virtuoso cannot drop a NaN once it is stored, and later reads may find it");
    }
  });
}

}  // namespace sparqal::emit::virtuoso
