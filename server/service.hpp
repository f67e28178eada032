// What all requests have in common: the data, the flags, and the rules of a run.
#pragma once

#include "server/server.hpp"

namespace sparqal::server {

struct Service {
  const Settings& settings;
  api::Workspace& workspace;
  const api::Listener& listener;
  std::string url;

  /// For a request's source on this data.
  [[nodiscard]] api::PlanSettings plan_settings(const api::Workspace& data) const;

  /// Throws at a round past `--max-rounds`, which the runner lets `TIMES` reach.
  void check_rounds(const api::Event& event) const;
};

}  // namespace sparqal::server
