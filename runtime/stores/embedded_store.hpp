// The engine as a store.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/events.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

struct DataFile {
  std::string path;
  std::string iri;        ///< The base of its relative IRIs.
  bool is_named = false;  ///< Its triples go into the graph `iri`, not into the default graph.
};

struct EngineOptions {
  std::size_t threads = 0;  ///< 0 is one for each core.
  std::uint64_t memory = UINT64_MAX;
};

/// Null if the program was built without the embedded store.
std::unique_ptr<Store> open_embedded_store(const std::vector<DataFile>& files,
                                           EngineOptions options, const Watchdog& watchdog,
                                           const Listener& listener);

}  // namespace sparqal::runtime
