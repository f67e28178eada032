#include "server/service.hpp"

#include <fmt/core.h>

namespace sparqal::server {

api::PlanSettings Service::plan_settings(const api::Workspace& data) const {
  api::PlanSettings plan = settings.plan;
  if (&data != &workspace) plan = {.level = plan.level, .disabled_passes = plan.disabled_passes};
  if (plan.target.empty()) plan.target = data.target();
  if (plan.base.empty()) plan.base = url + "/sparql";
  plan.is_confined = true;
  return plan;
}

void Service::check_rounds(const api::Event& event) const {
  const auto* progress = std::get_if<api::Progressed>(&event);
  const std::uint64_t most = settings.run.max_rounds;
  if (progress == nullptr || progress->rounds.empty() || progress->rounds.back().number <= most)
    return;
  throw api::RunError(api::RunError::Cause::RoundLimit,
                      fmt::format("this loop takes more than {} rounds", most),
                      "on a server, `--max-rounds` bounds `TIMES` too");
}

}  // namespace sparqal::server
