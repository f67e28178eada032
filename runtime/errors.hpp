#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace sparqal::runtime {

/// A place in the source that a plan came from.
struct Place {
  std::size_t line = 0;
  std::size_t column = 0;
  std::string imported;  ///< `FILE:LINE:COLUMN`, if that line calls a procedure of another file.
};

/// Why a run ended without an answer.
class RunError : public std::runtime_error {
 public:
  enum class Cause {
    Input,        ///< A fault in a plan or a data file, or data that the plan cannot handle.
    Usage,        ///< The run needs a flag that it was not given.
    Unreachable,  ///< The store gave no whole answer.
    Refused,      ///< The store answered with an error.
    OutOfMemory,
    RoundLimit,
    Interrupted,
  };

  RunError(Cause cause, const std::string& message, std::string hint = "")
      : std::runtime_error(message), cause(cause), hint(std::move(hint)) {}

  Cause cause;
  bool is_time_out = false;  ///< At a limit of the store's, so a smaller query may pass.
  std::string hint;
  std::string location;  ///< "FILE:LINE:COLUMN", as far as it is known.
  std::string note;      ///< How far the run was: "in round 3 of the loop on line 7".
};

}  // namespace sparqal::runtime
