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
  /// Before this, the call has touched no store, and so need not be waited for once it is
  /// cancelled.
  void begin_on_store() {
    is_on_store_ = true;
    watchdog().check();
  }
  [[nodiscard]] bool is_on_store() const { return is_on_store_; }
  std::vector<std::string> take_warnings();

  [[nodiscard]] api::Watchdog watchdog(std::optional<double> seconds = std::nullopt) const;
  api::Listener listener();
  api::WarningListener warner();

 private:
  std::atomic<int> interrupts_ = 0;
  std::atomic<bool> is_on_store_ = false;
  std::mutex mutex_;
  api::Activity activity_;
  std::vector<std::string> warnings_;
};

}  // namespace sparqal::python
