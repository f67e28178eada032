#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>

#include "runtime/errors.hpp"

namespace sparqal::runtime {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// How long to go on waiting for a store: until a time limit, or until the user interrupts.
class Patience {
 public:
  /// `interrupts` counts the user's signals. `on_tick` is called now and then during a wait.
  Patience(const std::atomic<int>& interrupts, std::optional<Seconds> limit,
           std::function<void()> on_tick = {});

  /// A new allowance, which signals from before do not cut short.
  [[nodiscard]] Patience renewed(Seconds limit) const;

  [[nodiscard]] bool lasts() const;
  /// Throws unless it lasts.
  void check() const;
  void sleep(Seconds duration) const;

 private:
  const std::atomic<int>* interrupts_;
  int forgiven_ = 0;
  Clock::time_point start_ = Clock::now();
  std::optional<Seconds> limit_;
  std::function<void()> on_tick_;
};

}  // namespace sparqal::runtime
