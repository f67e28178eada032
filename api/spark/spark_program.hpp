// Running a source as a Spark job.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/run/program.hpp"
#include "emit/spark/spark.hpp"

namespace sparqal::api {

using emit::spark::looks_like_job;

/// As typed. What is empty was not given.
struct SparkSettings {
  std::string master;
  std::string work;
  std::string save_data;
  std::vector<std::string> configuration;  ///< Each is KEY=VALUE.
};

class SparkProgram {
 public:
  /// Finds the faults in the source and in the settings, so that they come before Spark is started.
  SparkProgram(Source source, const std::string& path, PlanSettings plan, SparkSettings spark,
               WarningListener warn);

  /// Of `data`, only the files count. Nothing if the source has no final query. `seconds` is the
  /// watchdog's limit, which the job keeps too.
  std::optional<Answer> run(const StoreSettings& data, const RunSettings& settings,
                            std::optional<double> seconds, const Watchdog& watchdog,
                            const Listener& listener);

  /// Whether the source matches triples.
  bool reads_data();
  PlanPrefixes prefixes();
  [[nodiscard]] std::vector<std::string> imported_paths() const {
    return translation_.imported_paths();
  }

 private:
  SparkSettings spark_;
  Translation translation_;
  std::string job_;
};

}  // namespace sparqal::api
