// Failures as messages and exit statuses.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace sparqal::cli {

enum Status {
  kDone = 0,
  kBadInput = 1,
  kWrongUsage = 2,
  kStoreFailed = 3,
  kRoundLimit = 4,
  kInterrupted = 130
};

/// A failure whose message is complete.
class Failure : public std::runtime_error {
 public:
  Failure(Status status, const std::string& message)
      : std::runtime_error(message), status(status) {}
  Status status;
};

/// "PLACE: error: MESSAGE", and the hint on a line of its own.
Failure failure(Status status, const std::string& place, const std::string& message,
                const std::string& hint = "");

/// Throws a failure of wrong usage.
[[noreturn]] void refuse_usage(const std::string& message, const std::string& hint = "");

/// Runs a command, prints what went wrong if anything did, and gives the exit status.
int exit_status(const char* program, const std::function<void()>& command);

}  // namespace sparqal::cli
