// Notices a run that would be faster with its variables in the embedded store.
#pragma once

#include "runtime/events.hpp"

namespace sparqal::runtime {

class SlowWrites {
 public:
  /// Takes each request to a server. Once, when the run has become long and is mostly updates, it
  /// has something to say.
  std::optional<Warned> note(const RequestDone& request);

 private:
  Seconds updates_{};
  Seconds others_{};
  bool has_told_ = false;
};

}  // namespace sparqal::runtime
