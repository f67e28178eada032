#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>

#include "runtime/errors.hpp"
#include "runtime/limits/memory.hpp"

namespace sparqal::runtime {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

struct Limits {
  std::optional<Seconds> time;
  std::optional<std::uint64_t> memory;
};

RunError out_of_memory(std::uint64_t limit);
RunError timed_out(Seconds limit);

/// Stops a run. It allows more work until a limit is passed, or until the user interrupts.
class Watchdog {
 public:
  /// `interrupts` counts the user's signals. `on_tick` is called now and then during a wait.
  Watchdog(const std::atomic<int>& interrupts, Limits limits, std::function<void()> on_tick = {});

  /// A new allowance, which signals and limits from before do not cut short.
  [[nodiscard]] Watchdog renewed(Seconds limit) const;

  [[nodiscard]] bool allows_more() const;
  /// Throws unless it allows more.
  void check() const;
  void sleep(Seconds duration) const;

  /// What to throw when memory has run out, whoever noticed.
  [[nodiscard]] RunError out_of_memory() const;

 private:
  const std::atomic<int>* interrupts_;
  int forgiven_ = 0;
  Clock::time_point start_ = Clock::now();
  std::optional<Seconds> time_limit_;
  std::unique_ptr<MemoryLimit> memory_limit_;
  std::function<void()> on_tick_;
};

/// Checks the watchdog in a loop whose steps are too short to look at a clock in each.
class Pace {
 public:
  explicit Pace(const Watchdog& watchdog) : watchdog_(watchdog) {}

  /// `bytes` is how much text the step handles, if that may be much.
  void step(std::size_t bytes = 0) {
    work_ += kStep + bytes;
    if (work_ < kWorkBetweenChecks) return;
    work_ = 0;
    watchdog_.check();
  }

 private:
  static constexpr std::size_t kStep = 256;
  static constexpr std::size_t kWorkBetweenChecks = 1024 * kStep;

  const Watchdog& watchdog_;
  std::size_t work_ = 0;
};

}  // namespace sparqal::runtime
