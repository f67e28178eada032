#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/events.hpp"
#include "runtime/store.hpp"

namespace sparqal::cli {

struct StoreFlags {
  std::vector<std::string> data;
  std::vector<std::string> named;
  std::string endpoint;
  std::string update_endpoint;
  std::string read_from;
  std::string auth;
  std::string authority;
};

/// The store with the data. Loads the files, or connects with the secrets that the environment has.
std::unique_ptr<runtime::Store> open_store(const StoreFlags& flags,
                                           const runtime::Patience& patience,
                                           const runtime::Listener& listener);

}  // namespace sparqal::cli
