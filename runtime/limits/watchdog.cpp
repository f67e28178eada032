#include "runtime/limits/watchdog.hpp"

#include <fmt/core.h>

#include <thread>

#include "runtime/limits/sizes.hpp"

namespace sparqal::runtime {

RunError out_of_memory(std::uint64_t limit) {
  return {RunError::Cause::OutOfMemory, "out of memory, with a limit of " + size_text(limit),
          "`--memory` sets the memory that a run may take, up to what the machine allows"};
}

RunError timed_out(Seconds limit) {
  return {RunError::Cause::Unreachable, fmt::format("timed out after {:g} s", limit.count()),
          "`--timeout` sets the time that a run may take"};
}

Watchdog::Watchdog(const std::atomic<int>& interrupts, Limits limits, std::function<void()> on_tick)
    : interrupts_(&interrupts),
      time_limit_(limits.time),
      memory_limit_(limits.memory ? std::make_unique<MemoryLimit>(*limits.memory) : nullptr),
      on_tick_(std::move(on_tick)) {}

Watchdog Watchdog::renewed(Seconds limit) const {
  Watchdog next(*interrupts_, {limit});
  next.forgiven_ = *interrupts_;
  return next;
}

bool Watchdog::allows_more() const {
  if (on_tick_) on_tick_();
  const Clock::time_point now = Clock::now();
  return *interrupts_ <= forgiven_ && (!time_limit_ || now - start_ < *time_limit_) &&
         (!memory_limit_ || !memory_limit_->is_passed(now));
}

void Watchdog::check() const {
  if (allows_more()) return;
  if (*interrupts_ > forgiven_) throw RunError(RunError::Cause::Interrupted, "interrupted");
  if (!time_limit_ || Clock::now() - start_ < *time_limit_) throw out_of_memory();
  throw timed_out(*time_limit_);
}

RunError Watchdog::out_of_memory() const {
  if (!memory_limit_) return {RunError::Cause::OutOfMemory, "out of memory"};
  return runtime::out_of_memory(memory_limit_->bytes());
}

void Watchdog::sleep(Seconds duration) const {
  for (const Clock::time_point start = Clock::now(); Clock::now() - start < duration;) {
    check();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

}  // namespace sparqal::runtime
