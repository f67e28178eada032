// The engine as a store.
#pragma once

#include <memory>
#include <vector>

#include "runtime/events.hpp"
#include "runtime/stores/data_source.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

struct EngineOptions {
  std::size_t threads = 0;  ///< 0 is one for each core.
  std::uint64_t memory = UINT64_MAX;
  DataRules data;
};

/// Null if the program was built without the embedded store.
std::unique_ptr<Store> open_embedded_store(const std::vector<DataSource>& sources,
                                           const EngineOptions& options, const Watchdog& watchdog,
                                           const Listener& listener);

}  // namespace sparqal::runtime
