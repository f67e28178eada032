// Failures as messages and exit statuses.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "compiler/diagnostic.hpp"

namespace sparqal::api {

enum Status {
  kDone = 0,
  kBadInput = 1,
  kWrongUsage = 2,
  kStoreFailed = 3,
  kRoundLimit = 4,
  kInterrupted = 130
};

/// Why a call has no result. `what()` is the whole text for a terminal.
class Failure : public std::runtime_error {
 public:
  /// "PLACE: error: MESSAGE", and the hint on a line of its own.
  Failure(Status status, const std::string& place, const std::string& message,
          const std::string& hint = "");
  /// A fault in a source, with the line that has it.
  Failure(const Diagnostic& fault, const Source& source);

  Status status;
  std::string place;  ///< "FILE:LINE:COLUMN", as far as it is known.
  std::string message;
  std::string hint;
  std::optional<Span> span;  ///< Of a fault in the source.
};

/// Throws a failure of wrong usage.
[[noreturn]] void refuse_usage(const std::string& message, const std::string& hint = "");

/// Whatever a call of this library has thrown, for use in a `catch`. `program` stands for the place
/// where there is none.
Failure current_failure(const std::string& program);

}  // namespace sparqal::api
