// The few lines that matter, of all that Spark prints.
#pragma once

#include <deque>

#include "runtime/events.hpp"
#include "runtime/spark/growing_file.hpp"

namespace sparqal::runtime::spark {

class Log {
 public:
  explicit Log(std::filesystem::path path) : file_(std::move(path)) {}

  /// Warns once if no worker takes the job, for which Spark would wait for ever.
  void read_on(const Listener& listener);

  /// Why `spark-submit` has ended in this way, when the job has not said so.
  RunError failure(const std::string& ending);

 private:
  void take(std::string_view line);

  GrowingFile file_;
  std::deque<std::string> last_faults_;
  std::deque<std::string> last_lines_;
  std::string hint_;
  bool has_warned_ = false;
};

}  // namespace sparqal::runtime::spark
