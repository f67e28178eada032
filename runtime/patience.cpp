#include "runtime/patience.hpp"

#include <fmt/core.h>

#include <thread>

namespace sparqal::runtime {

Patience::Patience(const std::atomic<int>& interrupts, std::optional<Seconds> limit,
                   std::function<void()> on_tick)
    : interrupts_(&interrupts), limit_(limit), on_tick_(std::move(on_tick)) {}

Patience Patience::renewed(Seconds limit) const {
  Patience next(*interrupts_, limit);
  next.forgiven_ = *interrupts_;
  return next;
}

bool Patience::lasts() const {
  if (on_tick_) on_tick_();
  return *interrupts_ <= forgiven_ && (!limit_ || Clock::now() - start_ < *limit_);
}

void Patience::check() const {
  if (lasts()) return;
  if (*interrupts_ > forgiven_) throw RunError(RunError::Cause::Interrupted, "interrupted");
  throw RunError(RunError::Cause::Unreachable,
                 fmt::format("timed out after {:g} s", limit_->count()),
                 "`--timeout` sets the time that a run may take");
}

void Patience::sleep(Seconds duration) const {
  for (const Clock::time_point start = Clock::now(); Clock::now() - start < duration;) {
    check();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

}  // namespace sparqal::runtime
