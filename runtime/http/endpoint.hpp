// A store behind the SPARQL 1.1 Protocol.
#pragma once

#include <memory>
#include <optional>

#include "runtime/events.hpp"
#include "runtime/http/connection.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

struct Endpoint {
  Url query_url;
  std::optional<Url> update_url;  ///< If absent, it is derived from the other.
  Client client;
};

/// Asks one trivial query, to learn what store it is.
std::unique_ptr<Store> connect(const Endpoint& endpoint, const Watchdog& watchdog,
                               Listener listener);

}  // namespace sparqal::runtime
