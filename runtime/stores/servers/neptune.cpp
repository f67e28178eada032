// Neptune takes standard plans. It names each error, and may report one after a status of 200.

#include <algorithm>
#include <array>
#include <cstdlib>

#include "runtime/http/error_text.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

/// Those that Amazon marks as worth another try, but for a time-out and a cancellation.
constexpr std::array kPassingErrors{"ConcurrentModificationException",
                                    "ConstraintViolationException",
                                    "FailureByQueryException",
                                    "InternalFailureException",
                                    "MemoryLimitExceededException",
                                    "QueryLimitExceededException",
                                    "ThrottlingException",
                                    "TooManyRequestsException"};

/// The error object that a body ends with, or empty.
std::string_view appended_error(std::string_view body) {
  constexpr std::size_t kLongest = 1U << 14U;
  body.remove_prefix(body.size() - std::min(body.size(), kLongest));
  const std::size_t message = body.rfind("\"detailedMessage\"");
  if (message == std::string_view::npos) return "";
  body.remove_prefix(std::min(body.rfind('{', message), message));
  return json_member(body, "code").empty() ? "" : body;
}

class Neptune final : public Dialect {
 public:
  /// The trailer comes only if no proxy has dropped our request for it.
  void amend(HttpResponse& response) const override {
    const std::string trailer = response.header("x-neptune-status");
    if (trailer.starts_with("200")) return;
    std::string error(appended_error(response.body));
    if (trailer.empty() && error.empty()) return;
    if (error.empty()) error = response.header("x-neptune-detail");
    if (json_member(error, "code").empty()) error.insert(0, trailer + " ");
    response.body = std::move(error);
    constexpr long kServerError = 500;
    const long status = std::strtol(trailer.c_str(), nullptr, 10);
    response.status = status / 100 == 4 ? status : kServerError;
  }

  [[nodiscard]] bool is_passing(std::string_view cause) const override {
    // The name comes first, or after the status in a trailer.
    constexpr std::size_t kLatestStart = std::string_view("500 ").size();
    return std::ranges::any_of(kPassingErrors,
                               [&](const char* name) { return cause.find(name) <= kLatestStart; });
  }
};

}  // namespace

std::unique_ptr<Dialect> neptune_dialect() { return std::make_unique<Neptune>(); }

}  // namespace sparqal::runtime
