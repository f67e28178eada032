#include <fmt/format.h>

#include <sstream>

#include "api/check_store/check_store.hpp"
#include "api/failure.hpp"
#include "cli/output.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"

namespace sparqal::cli {
namespace {

using Standing = api::Finding::Outcome;

const std::map<Standing, const char*> kWords{{Standing::Holds, "holds"},
                                             {Standing::Refused, "refused"},
                                             {Standing::Skipped, "skipped"},
                                             {Standing::Fails, "FAILS"},
                                             {Standing::Wrong, "WRONG"}};

std::string lines_of(const api::Findings& findings) {
  std::string text;
  for (const api::Finding& finding : findings.all) {
    text +=
        fmt::format("{:<8} {:<22} {}\n", kWords.at(finding.outcome), finding.name, finding.claim);
    std::istringstream detail(finding.detail);
    for (std::string line; std::getline(detail, line);) text += fmt::format("{:<11}{}\n", "", line);
  }
  return text;
}

std::string tally_of(const api::Trial& trial) {
  const api::Findings& checks = trial.checks;
  std::string text = fmt::format("--target {:<11} {} of {} hold", trial.target,
                                 checks.count(Standing::Holds), checks.all.size());
  for (const auto& [outcome, words] :
       {std::pair(Standing::Refused, "refused, so not silently wrong"),
        std::pair(Standing::Skipped, "skipped, for want of data"),
        std::pair(Standing::Fails, "failed with an error"),
        std::pair(Standing::Wrong, "silently wrong")}) {
    if (checks.count(outcome) > 0) text += fmt::format("; {} {}", checks.count(outcome), words);
  }
  return text + "\n";
}

std::string advice_of(const api::StoreReport& report) {
  const api::Trial& best = report.trials.front();
  std::string text =
      best.target == report.recognised
          ? fmt::format("Use `--target {}`, which a run chooses by itself.\n", best.target)
          : fmt::format("Give `--target {}`: by itself, a run would choose `{}`.\n", best.target,
                        report.recognised);
  if (!report.can_write) {
    text += "No variable can be stored here, so use `--strategy values` or `--read-from`.\n";
  } else if (report.questions.count_faults() > 0) {
    text += "A run that needs what fails above takes `--strategy values`, or is refused.\n";
  }
  if (best.checks.count_faults() > 0)
    text += "Do not rely on an answer without `--verify`, or else use `--read-from`.\n";
  return text;
}

void refuse_other_work(const RunCommand& command) {
  const api::PlanSettings& plan = command.plan;
  if (command.store.endpoint.empty() || command.source.is_given())
    api::refuse_usage("`--check-store` takes an `--endpoint`, and no source or plan");
  if (!plan.into.empty() || !plan.parameters.empty() || !plan.shown.empty() || plan.unroll ||
      plan.strategy == "remote") {
    api::refuse_usage(
        "`--check-store` runs procedures of its own, and takes no `--into`, `--param`, `--show`, "
        "`--unroll` or `--strategy remote`");
  }
}

api::StoreReport examine(const RunCommand& command) {
  Console console;
  const api::Watchdog watchdog = console.watchdog(command.timeout);
  const api::Listener listener = [&](const api::Event& event) { console.show(event); };
  return api::check_store(api::open_stores(command.store, watchdog, listener), command.plan,
                          watchdog, listener);
}

}  // namespace

void check_store(const RunCommand& command) {
  refuse_other_work(command);
  const api::StoreReport report = examine(command);
  const api::Findings& checks = report.trials.front().checks;
  std::string text = lines_of(report.questions) + "\n" + lines_of(checks) + "\n";
  for (const api::Trial& trial : report.trials) text += tally_of(trial);
  write_output("", text + advice_of(report));

  const std::size_t faults = report.questions.count_faults() + checks.count_faults();
  if (faults == 0) return;
  throw api::Failure(
      api::kStoreFailed, "sparqal",
      fmt::format("{} {} not hold", faults, faults == 1 ? "check does" : "checks do"));
}

}  // namespace sparqal::cli
