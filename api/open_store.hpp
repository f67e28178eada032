#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/events.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::cli {

struct StoreFlags {
  std::vector<std::string> data;
  std::vector<std::string> named;
  std::string endpoint;
  std::string update_endpoint;
  std::string read_from;
  std::string auth;
  std::string authority;
  std::size_t threads = 0;  ///< 0 is one for each core.
  std::optional<std::uint64_t> memory;
};

/// The store with the data. Loads the files, or connects with the secrets that the environment has.
std::unique_ptr<runtime::Store> open_store(const StoreFlags& flags,
                                           const runtime::Watchdog& watchdog,
                                           const runtime::Listener& listener);

/// The embedded store, with the files that the flags name, if any.
std::unique_ptr<runtime::Store> open_embedded_store(const StoreFlags& flags,
                                                    const runtime::Watchdog& watchdog,
                                                    const runtime::Listener& listener);

}  // namespace sparqal::cli
