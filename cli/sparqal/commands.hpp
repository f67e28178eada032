#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "api/run/program.hpp"
#include "api/spark/spark_program.hpp"
#include "cli/source_flags.hpp"
#include "server/server.hpp"

namespace sparqal::cli {

struct RunCommand {
  SourceFlags source;
  std::string output;
  std::string format;
  std::optional<double> timeout;
  std::string report;
  bool trace = false;
  bool stats = false;
  bool raw_csv = false;
  bool verify = false;
  bool check_store = false;
  bool clean = false;
  bool serve = false;
  std::optional<double> older_than_hours;
  api::RunSettings run;
  api::StoreSettings store;
  api::PlanSettings plan;
  api::SparkSettings spark;
  server::Settings server;
};

inline bool prints_answer(const RunCommand& command) {
  return command.output.empty() || command.output == "-";
}

void run(RunCommand command);

/// `sparqal --check-store`
void check_store(const RunCommand& command);

/// `sparqal --serve`
void serve(const RunCommand& command);

/// `sparqal --clean`
void clean(const RunCommand& command);

}  // namespace sparqal::cli
