#include "emit/sparql/options.hpp"

#include <fmt/core.h>

namespace sparqal::emit {

const StoreTraits& SparqlOptions::store() const {
  static const StoreTraits kEmbedded = embedded::target().traits;
  return strategy == Strategy::Remote ? kEmbedded : target.traits;
}

Abilities SparqlOptions::abilities() const {
  using Tables = Abilities::Tables;
  using Graphs = Abilities::Graphs;
  const bool shows_scratch =
      target.traits.default_graph == StoreTraits::DefaultGraph::Union && !default_graph;
  return {.tables = strategy == Strategy::Updates  ? Tables::BesideData
                    : strategy == Strategy::Remote ? Tables::Stored
                                                   : Tables::Fetched,
          .graphs = strategy != Strategy::Updates || unroll ? Graphs::None
                    : shows_scratch                         ? Graphs::Recognisable
                                                            : Graphs::All,
          .has_loops = !unroll,
          .writing_dominates = store().writing_dominates};
}

void refuse_unproven(const SparqlOptions& options, std::vector<Diagnostic>& warnings, Span place,
                     std::string_view shape, std::string hint) {
  std::string message = fmt::format("{} may give wrong rows for {}", options.target.title, shape);
  if (!options.allows_unproven) {
    throw SourceError(Fault::StoreDeparture, place, message,
                      fmt::format("{}; or use `--read-from`, or `--allow-unproven`", hint));
  }
  warnings.push_back({Fault::StoreDeparture, place, std::move(message), std::move(hint)});
}

}  // namespace sparqal::emit
