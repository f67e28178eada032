#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/events.hpp"
#include "runtime/limits/sizes.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

struct StoreSettings {
  std::vector<std::string> data;
  std::vector<std::string> named;
  bool is_strict = false;
  bool fetches_contexts = false;
  std::string endpoint;
  std::string update_endpoint;
  std::string read_from;
  std::string auth;
  std::vector<std::string> headers;
  std::string contact;
  std::string authority;
  std::size_t threads = 0;  ///< 0 is one for each core.
  std::optional<std::uint64_t> memory;

  [[nodiscard]] bool has_server() const { return !endpoint.empty() || !read_from.empty(); }
};

/// Where a procedure runs.
struct OpenStores {
  std::unique_ptr<runtime::Store> data;
  /// With `read_from`, the embedded store, which has the variables. Otherwise null.
  std::unique_ptr<runtime::Store> local;

  [[nodiscard]] runtime::Store& home() const { return local ? *local : *data; }
};

/// Loads the files, or connects with the secrets that the environment has.
OpenStores open_stores(const StoreSettings& flags, const runtime::Watchdog& watchdog,
                       const runtime::Listener& listener);

// For `memory`.
using runtime::default_memory_limit;
using runtime::read_size;

}  // namespace sparqal::api
