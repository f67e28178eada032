#include "runtime/slow_writes.hpp"

#include <fmt/core.h>

namespace sparqal::runtime {

std::optional<Warned> SlowWrites::note(const RequestDone& request) {
  constexpr Seconds kLong{20};
  constexpr int kTimesTheRest = 3;
  (request.kind == "update" ? updates_ : others_) += request.time;
  if (has_told_ || updates_ < kLong || updates_ < kTimesTheRest * others_) return std::nullopt;
  has_told_ = true;
  return Warned{fmt::format(
      "the store has spent {:.0f} s on this run's updates\nhint: `--read-from`, in place of "
      "`--endpoint`, reads the data once and computes here, which may be much faster",
      updates_.count())};
}

}  // namespace sparqal::runtime
