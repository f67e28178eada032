// Running a job through `spark-submit`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "runtime/events.hpp"

namespace sparqal::runtime::spark {

struct Submission {
  std::filesystem::path program;
  std::string master;
  std::vector<std::string> settings;  ///< Each is KEY=VALUE.
  std::filesystem::path job;
  std::vector<std::string> arguments;  ///< The job's own, but for `--events`.
  std::filesystem::path events;        ///< A file that is not there yet.
  std::filesystem::path log;
};

/// On the PATH, or else under SPARK_HOME.
std::filesystem::path find_spark_submit();

/// Returns when the job has succeeded. If the watchdog or the listener stops the run, the job gets
/// some time to clean up, which a further Ctrl-C cuts short.
void submit(const Submission& submission, const Watchdog& watchdog, const Listener& listener);

}  // namespace sparqal::runtime::spark
