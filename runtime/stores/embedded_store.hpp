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

class EmbeddedStore : public Store {
 public:
  /// A store with the same triples, which it does not copy. Neither sees what the other writes.
  /// Several threads may call this at once, and so may a process that was forked.
  [[nodiscard]] virtual std::unique_ptr<EmbeddedStore> branch(std::uint64_t memory) const = 0;

  /// Builds now what is otherwise built on first use, and so by each forked process for itself.
  virtual void build_indexes(const Watchdog& watchdog) = 0;
};

/// Null if the program was built without the embedded store.
std::unique_ptr<EmbeddedStore> open_embedded_store(const std::vector<DataSource>& sources,
                                                   const EngineOptions& options,
                                                   const Watchdog& watchdog,
                                                   const Listener& listener);

}  // namespace sparqal::runtime
