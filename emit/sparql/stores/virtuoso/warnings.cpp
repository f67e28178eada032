// Virtuoso's departures that no rewrite corrects.

#include <fmt/core.h>

#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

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
  warn_of_lost_graphs(adaptation, "Virtuoso");
  each<Graph>(query, [&](const Graph& graph) {
    if (graph.pattern.elements.empty())
      adaptation.warn(graph.name.span, "Virtuoso ignores a `GRAPH` with an empty pattern",
                      "match a triple in it");
  });
  each<Term>(query, [&](const Term& term) {
    if (term.text == "NaN" && (term.qualifier == xsd("double") || term.qualifier == xsd("float"))) {
      adaptation.warn(term.span,
                      "Virtuoso cannot drop a NaN once it is stored, and later reads may find it");
    }
  });
}

}  // namespace sparqal::emit::virtuoso
