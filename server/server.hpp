// `sparqal --serve`: a SPARQL endpoint whose queries may be procedures, and the playground.
#pragma once

#include <functional>
#include <string>

#include "api/run/workspace.hpp"

namespace sparqal::server {

struct Settings {
  std::string address = "127.0.0.1";
  int port = 7272;
  std::vector<std::string> origins;
  std::size_t most_runs = 4;
  std::uint64_t largest_request = std::uint64_t{1} << 20U;
  api::Seconds time{60};
  bool raw_csv = false;
  api::StoreSettings store;
  api::PlanSettings plan;
  api::RunSettings run;
};

/// Loads the data, tells `on_ready` the URL without any path, and serves until the watchdog allows
/// no more. Then it stops all runs. The listener is also called in the processes of those.
void serve(const Settings& settings, const api::Watchdog& watchdog, const api::Listener& listener,
           const std::function<void(const std::string& url)>& on_ready);

}  // namespace sparqal::server
