// What a job writes to its `--events`, as the events and the failure of a run.
#pragma once

#include "runtime/events.hpp"
#include "runtime/spark/growing_file.hpp"

namespace sparqal::runtime::spark {

class JobEvents {
 public:
  explicit JobEvents(std::filesystem::path path) : file_(std::move(path)) {}

  /// Tells what is new. A step is a `RequestDone` with the name of its table, and no place.
  void read_on(const Listener& listener);

  /// As of the last reading.
  [[nodiscard]] const std::optional<RunError>& failure() const { return failure_; }

 private:
  std::optional<Event> take(const std::string& line);

  GrowingFile file_;
  Rounds rounds_;
  std::optional<RunError> failure_;
};

}  // namespace sparqal::runtime::spark
