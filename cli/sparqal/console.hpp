// Standard error during a run: a line of progress on a terminal, and messages around it.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <string>

#include "api/activity.hpp"

namespace sparqal::cli {

class Console {
 public:
  /// From now on, Ctrl-C and the like are counted, and do not end the process.
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  Console(Console&&) = delete;
  Console& operator=(Console&&) = delete;
  ~Console();

  /// A watchdog that stops a run on a signal or at a limit, and keeps the progress line moving.
  api::Watchdog watchdog(std::optional<double> seconds,
                         std::optional<std::uint64_t> memory = std::nullopt);

  void show(const api::Event& event);
  void warn(const std::string& message);
  void say(const std::string& line);
  /// No line of progress is drawn from now on.
  void end_progress();

 private:
  void draw_progress();
  void erase_progress();

  std::recursive_mutex mutex_;  ///< Batches are sent from several threads.
  bool is_terminal_;
  bool is_drawn_ = false;
  api::Clock::time_point start_ = api::Clock::now();
  api::Clock::time_point last_drawn_ = start_;
  api::Activity activity_;
};

}  // namespace sparqal::cli
