// The operators that the table algebra has and SPARQL lacks: windows, ordered aggregates and PATHS.
// Each back end computes them its own way.
#pragma once

#include "compiler/syntax/walk.hpp"

namespace sparqal {

/// ARRAY, or GROUP_CONCAT with an ORDER BY.
inline bool is_ordered(const Aggregate& aggregate) {
  return aggregate.name == "ARRAY" || !aggregate.order_by.empty();
}

template <class Root>
bool has_operator(const Root& root) {
  return contains<Window>(root) || contains<PathSearch>(root) ||
         contains<Aggregate>(root, is_ordered);
}

}  // namespace sparqal
