#include "emit/sparql/options.hpp"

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

}  // namespace sparqal::emit
