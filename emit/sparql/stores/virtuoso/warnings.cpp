// Virtuoso's departures that no rewrite corrects.

#include "emit/sparql/context.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {

void warn_of_faults(Adaptation& adaptation) {
  const Query& query = adaptation.query;
  each<Term>(query, [&](const Term& term) {
    if (term.text == "NaN" && (term.qualifier == xsd("double") || term.qualifier == xsd("float"))) {
      adaptation.context.warnings.push_back(
          {Fault::StoreDeparture, term.span,
           "Virtuoso cannot drop a NaN once it is stored, and later reads may find it"});
    }
  });
}

}  // namespace sparqal::emit::virtuoso
