#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "api/run/program.hpp"

namespace sparqal::cli {

struct RunCommand {
  std::string input;
  std::string format;
  std::optional<double> timeout;
  std::string report;
  bool trace = false;
  bool stats = false;
  bool raw_csv = false;
  bool verify = false;
  bool check_store = false;
  bool clean = false;
  std::optional<double> older_than_hours;
  api::RunSettings run;
  api::StoreSettings store;
  api::PlanSettings plan;
};

void run(RunCommand command);

/// `sparqal --check-store`
void check_store(const RunCommand& command);

/// `sparqal --clean`
void clean(const RunCommand& command);

}  // namespace sparqal::cli
