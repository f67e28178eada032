// Neptune takes standard plans, and reports an error after a status of 200 in a trailer.

#include <fmt/core.h>

#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

class Neptune final : public Dialect {
 public:
  void refuse_late_error(const HttpResponse& response) const override {
    const std::string status = response.header("x-neptune-status");
    if (status.empty() || status.starts_with("200")) return;
    throw RunError(RunError::Cause::Unreachable,
                   fmt::format("the store failed after it began to answer: {} {}", status,
                               response.header("x-neptune-detail")));
  }
};

}  // namespace

std::unique_ptr<Dialect> neptune_dialect() { return std::make_unique<Neptune>(); }

}  // namespace sparqal::runtime
