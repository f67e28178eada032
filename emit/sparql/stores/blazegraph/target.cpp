#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit::blazegraph {

Target target() {
  return {
      "blazegraph",
      {.default_graph = StoreTraits::DefaultGraph::Union, .lookup = StoreTraits::Lookup::Indexed},
      {}};
}

}  // namespace sparqal::emit::blazegraph
