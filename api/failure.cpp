#include "api/failure.hpp"

#include <fmt/core.h>

#include <csignal>
#include <cstdio>

#include "compiler/diagnostic.hpp"
#include "runtime/errors.hpp"

namespace sparqal::cli {
namespace {

Failure failure_of(const runtime::RunError& error, const std::string& program) {
  using Cause = runtime::RunError::Cause;
  const Status status = error.cause == Cause::Input         ? kBadInput
                        : error.cause == Cause::Usage       ? kWrongUsage
                        : error.cause == Cause::RoundLimit  ? kRoundLimit
                        : error.cause == Cause::Interrupted ? kInterrupted
                                                            : kStoreFailed;
  return failure(status, error.location.empty() ? program : error.location,
                 error.what() + (error.note.empty() ? "" : "\nnote: " + error.note), error.hint);
}

int report(const Failure& failure) {
  std::fputs(failure.what(), stderr);
  return failure.status;
}

}  // namespace

Failure failure(Status status, const std::string& place, const std::string& message,
                const std::string& hint) {
  return {status, fmt::format("{}: error: {}\n{}", place, message,
                              hint.empty() ? "" : "hint: " + hint + "\n")};
}

void refuse_usage(const std::string& message, const std::string& hint) {
  throw OptionError(message + (hint.empty() ? "" : "\nhint: " + hint));
}

int exit_status(const char* program, const std::function<void()>& command) {
  // A reader that goes away, such as `head`, must not stop a clean-up.
  std::signal(SIGPIPE, SIG_IGN);
  try {
    command();
    return kDone;
  } catch (const Failure& error) {
    return report(error);
  } catch (const OptionError& error) {
    return report(failure(kWrongUsage, program, error.what()));
  } catch (const runtime::RunError& error) {
    return report(failure_of(error, program));
  } catch (const std::bad_alloc&) {
    return report(failure(kBadInput, program, "out of memory"));
  } catch (const std::exception& error) {
    return report(failure(kBadInput, program,
                          fmt::format("a fault in {} itself: {}", program, error.what())));
  }
}

}  // namespace sparqal::cli
