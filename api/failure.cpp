#include "api/failure.hpp"

#include <fmt/core.h>

#include "compiler/diagnostic.hpp"
#include "runtime/errors.hpp"

namespace sparqal::api {
namespace {

Failure failure_of(const runtime::RunError& error, const std::string& program) {
  using Cause = runtime::RunError::Cause;
  const Status status = error.cause == Cause::Input         ? kBadInput
                        : error.cause == Cause::Usage       ? kWrongUsage
                        : error.cause == Cause::RoundLimit  ? kRoundLimit
                        : error.cause == Cause::Interrupted ? kInterrupted
                                                            : kStoreFailed;
  return Failure(status, error.location.empty() ? program : error.location,
                 error.what() + (error.note.empty() ? "" : "\nnote: " + error.note), error.hint);
}

std::string place_of(Span span, const Source& source) {
  const auto [file, written] = written_at(span, source);
  return file.place(written);
}

}  // namespace

Failure::Failure(Status status, const std::string& place, const std::string& message,
                 const std::string& hint)
    : std::runtime_error(fmt::format("{}: error: {}\n{}", place, message,
                                     hint.empty() ? "" : "hint: " + hint + "\n")),
      status(status),
      place(place),
      message(message),
      hint(hint) {}

Failure::Failure(const Diagnostic& fault, const Source& source)
    : std::runtime_error(render(fault, source, "error")),
      status(kBadInput),
      place(place_of(fault.span, source)),
      message(fault.message),
      hint(fault.hint),
      span(fault.span) {}

void refuse_usage(const std::string& message, const std::string& hint) {
  throw OptionError(message + (hint.empty() ? "" : "\nhint: " + hint));
}

Failure current_failure(const std::string& program) {
  try {
    throw;
  } catch (const Failure& error) {
    return error;
  } catch (const OptionError& error) {
    return {kWrongUsage, program, error.what()};
  } catch (const runtime::RunError& error) {
    return failure_of(error, program);
  } catch (const std::bad_alloc&) {
    return {kBadInput, program, "out of memory"};
  } catch (const std::exception& error) {
    return {kBadInput, program, fmt::format("a fault in {} itself: {}", program, error.what())};
  }
}

}  // namespace sparqal::api
