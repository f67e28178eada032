// Data that is loaded once, or a server that is named once, for many runs.
#pragma once

#include <memory>
#include <mutex>

#include "api/run/program.hpp"
#include "runtime/stores/embedded_store.hpp"

namespace sparqal::api {

/// Any number of threads may run programs at once, and so may forked processes. Each run has a
/// connection, or a branch of the embedded store, for itself. So one that fails or is stopped
/// leaves nothing behind.
class Workspace {
 public:
  /// Loads the files, or sees that the server answers.
  Workspace(StoreSettings settings, const Watchdog& watchdog, const Listener& listener);

  [[nodiscard]] const StoreSettings& settings() const { return settings_; }
  /// The target that fits the store.
  [[nodiscard]] const std::string& target() const { return target_; }

  /// So that each forked process need not.
  void build_indexes(const Watchdog& watchdog);
  /// For later runs. None may be under way.
  void limit_memory(std::uint64_t bytes) { settings_.memory = bytes; }

  struct Extras {
    Report* report = nullptr;  ///< It gets the run, also one that fails.
    bool explains_emptiness = true;
  };

  /// Gives nothing if the program only keeps graphs. Later runs see those.
  std::optional<Answer> run(Program& program, RunSettings settings, const Watchdog& watchdog,
                            const Listener& listener, Extras extras);

 private:
  OpenStores open(const Watchdog& watchdog, const Listener& listener);
  void adopt(OpenStores stores);

  StoreSettings settings_;
  std::string target_;
  std::mutex trunk_mutex_;
  std::unique_ptr<runtime::EmbeddedStore> trunk_;  ///< Null for a server.
  std::timed_mutex keeping_;  ///< Held by the one run that may replace the trunk.
};

}  // namespace sparqal::api
