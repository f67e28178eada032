// What Python's main thread shares with a call that runs on another, without the GIL.
#pragma once

#include <mutex>

#include "api/activity.hpp"
#include "api/compile/translation.hpp"

namespace sparqal::python {

class Control {
 public:
  /// The first stops the call, and a second its clean-up.
  void cancel() { ++interrupts_; }
  api::Activity activity();
  std::vector<std::string> take_warnings();

  [[nodiscard]] api::Watchdog watchdog(std::optional<double> seconds = std::nullopt) const;
  api::Listener listener();
  api::WarningListener warner();

 private:
  std::atomic<int> interrupts_ = 0;
  std::mutex mutex_;
  api::Activity activity_;
  std::vector<std::string> warnings_;
};

}  // namespace sparqal::python
