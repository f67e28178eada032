// Virtuoso's departures that no rewrite mends.

#include <fmt/core.h>

#include "emit/stores/work_around.hpp"

namespace sparqal::emit::virtuoso {

void warn_of_faults(Adaptation& adaptation) {
  const Query& query = adaptation.query;
  each<Values>(query, [&](const Values& values) {
    each<Term>(values, [&](const Term& term) {
      if (!term.qualifier.starts_with('@')) return;
      adaptation.warn(term.span,
                      "Virtuoso may lose a language tag from `VALUES`, in `LANG` or in a join",
                      "use `BIND`, or compare in a `FILTER`");
    });
  });
  each<Term>(query, [&](const Term& term) {
    if (term.text == "NaN" && (term.qualifier == xsd("double") || term.qualifier == xsd("float"))) {
      adaptation.warn(term.span,
                      "Virtuoso cannot drop a NaN once it is stored, and later reads may find it");
    }
  });
}

}  // namespace sparqal::emit::virtuoso
