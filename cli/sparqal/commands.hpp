#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "api/open_store.hpp"
#include "api/settings.hpp"
#include "runtime/fetch/fetcher.hpp"

namespace sparqal::cli {

struct RunCommand {
  std::string input;
  std::string format;
  std::uint64_t max_rounds = 100'000;
  std::optional<double> timeout;
  runtime::Batching batching;
  std::string report;
  bool overwrite = false;
  bool keep = false;
  bool trace = false;
  bool stats = false;
  bool clean = false;
  std::optional<double> older_than_hours;
  StoreFlags store;
  PlanSettings plan;
};

void run(RunCommand command);

/// `sparqal --clean`
void clean(const RunCommand& command);

}  // namespace sparqal::cli
