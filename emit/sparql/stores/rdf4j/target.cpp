#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit::rdf4j {

Target target() {
  return {
      "rdf4j",
      {.default_graph = StoreTraits::DefaultGraph::Union, .lookup = StoreTraits::Lookup::Indexed},
      {}};
}

}  // namespace sparqal::emit::rdf4j
