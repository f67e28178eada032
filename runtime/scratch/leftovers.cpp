#include "runtime/scratch/leftovers.hpp"

#include <fmt/core.h>

#include "runtime/formats/terms.hpp"

namespace sparqal::runtime {

std::vector<Leftover> find_leftovers(Store& store, const Watchdog& watchdog) {
  // The empty pattern lists the graphs without reading them, but Virtuoso does not know it.
  const std::string query = fmt::format(
      R"(SELECT DISTINCT ?g WHERE {{ GRAPH ?g {{ {} }} FILTER(STRSTARTS(STR(?g), "urn:sparqal:run-")) }} ORDER BY ?g)",
      store.target() == "fuseki" || store.target() == "oxigraph" ? "" : "?s ?p ?o");
  std::vector<Leftover> found;
  const SharedRows graphs = std::get<Solutions>(store.query(query, Form::Rows, watchdog)).rows;
  with_columns(graphs, {"g"})->for_each(watchdog, [&](Row row) {
    const std::string graph(row[0].text);
    if (const std::optional<RunId> run = RunId::of(graph)) found.push_back({graph, *run});
  });
  return found;
}

void drop_leftover(const Leftover& leftover, Store& store, const Watchdog& watchdog) {
  store.update("DROP SILENT GRAPH " + turtle_term({Cell::Kind::Iri, leftover.graph}), true,
               watchdog);
}

}  // namespace sparqal::runtime
