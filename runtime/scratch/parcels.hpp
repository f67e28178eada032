// A graph as texts of triples, each small enough for one request.
#pragma once

#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

struct Parcels {
  std::vector<std::string> plain;
  /// A label names a blank node only within one request, so all its triples are in one of these.
  std::vector<std::string> with_blank_nodes;
};

/// Refuses a term that cannot be written to the store.
Parcels pack(const SharedRows& triples, const StoreTraits& store, const Watchdog& watchdog);

}  // namespace sparqal::runtime
