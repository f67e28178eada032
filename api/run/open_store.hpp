#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/events.hpp"
#include "runtime/limits/sizes.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

/// RDF that is in no file.
struct DataText {
  std::string name;  ///< For messages. Its ending may tell the format.
  std::string text;
};

struct StoreSettings {
  std::vector<std::string> data;
  std::vector<std::string> named;
  std::vector<DataText> texts;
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
  /// With `--data` and no file, the store is empty on purpose.
  [[nodiscard]] bool has_data() const {
    return has_server() || !named.empty() || !texts.empty() ||
           !std::ranges::all_of(data, &std::string::empty);
  }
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

/// Without the line break at its end. Empty if it is not set.
std::string environment(const char* name);

// For `memory`.
using runtime::default_memory_limit;
using runtime::read_size;
using runtime::resident_bytes;
using runtime::size_text;

}  // namespace sparqal::api
