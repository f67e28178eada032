// The embedded store needs no work-around.

#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit::embedded {

Target target() {
  return {.name = "embedded",
          .traits = {.default_graph = StoreTraits::DefaultGraph::Separate,
                     .write_cost = 2,
                     .lookup = StoreTraits::Lookup::Indexed,
                     .sorts = true},
          .mathematics = in_xpath};
}

}  // namespace sparqal::emit::embedded
