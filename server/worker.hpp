// One request's work, in a process of its own.
//
// The process is forked, so it has the data without a copy. It cannot change that for others, its
// memory goes back with it, and it can be ended even where it looks at no watchdog.
#pragma once

#include <sys/types.h>

#include <functional>

#include "api/events.hpp"
#include "server/http/daemon.hpp"

namespace sparqal::server {

using Work = std::function<Reply(const api::Watchdog&)>;

struct Allowance {
  api::Seconds time{};
  std::uint64_t memory = 0;
  api::Seconds time_to_clean_up{};  ///< After it is told to stop.
};

class Worker {
 public:
  /// Throws a `Refusal` if the system has no process to spare.
  Worker(Exchange& exchange, const Work& work, Allowance allowance);

  /// It becomes readable when the process has ended.
  [[nodiscard]] int descriptor() const { return life_.get(); }

  /// The client hears the reason once the process has cleaned up.
  void stop(const Refusal& reason);

  /// Stops a process that is past its allowance, or whose client has gone. If it has ended, this
  /// answers the client and gives false.
  bool goes_on();

 private:
  void enforce_allowance();
  void answer(int status);

  Exchange* exchange_;
  Allowance allowance_;
  Descriptor reply_;
  Descriptor life_;
  pid_t process_ = -1;
  api::Clock::time_point start_ = api::Clock::now();
  api::Clock::time_point stopped_;
  std::optional<Refusal> reason_;
};

}  // namespace sparqal::server
