#include "api/run/program.hpp"

#include <fmt/core.h>

#include "runtime/scratch/run_id.hpp"

namespace sparqal::api {
namespace {

runtime::Plan given_plan(const Source& text, const PlanSettings& flags) {
  runtime::Plan plan = runtime::read_plan(text.text(), text.name());
  Prefixes prefixes;
  for (const auto& [prefix, iri] : plan.prefixes)
    prefixes[prefix.substr(0, prefix.size() - 1)] = iri;
  refuse_contradictions(flags, plan.target, {plan.settings.begin(), plan.settings.end()}, prefixes);
  return plan;
}

bool fits(const std::string& plan, const std::string& store) {
  return plan == store || (plan == "standard" && (store == "embedded" || store == "fuseki"));
}

}  // namespace

Program::Program(Source input, const std::string& path, PlanSettings settings,
                 const StoreSettings& store, WarningListener warn)
    : name_(input.name()), settings_(std::move(settings)) {
  if (looks_like_plan(input.text())) {
    plan_ = given_plan(input, settings_);
    if (plan_.features.contains("remote") && store.read_from.empty())
      refuse_usage("this plan needs `--read-from`");
    return;
  }
  if (settings_.target.empty() && !store.has_server()) settings_.target = "embedded";
  translation_.emplace(std::move(input), path, settings_, std::move(warn));
  if (settings_.target.empty()) translation_->check();
  else translation_->plan();
}

void Program::run(const OpenStores& stores, const RunSettings& settings,
                  const runtime::Watchdog& watchdog, const runtime::Listener& listener,
                  const runtime::Receiver& receiver) {
  fit_plan_to(stores, listener);
  const runtime::RunOptions options{runtime::RunId::fresh().scratch_namespace(),
                                    settings.max_rounds, settings.keep, settings.overwrite,
                                    settings.batching};
  runtime::run(plan_, {stores.home(), *stores.data}, options, watchdog, listener, receiver);
}

void Program::fit_plan_to(const OpenStores& stores, const runtime::Listener& listener) {
  const runtime::StoreTraits& store = stores.data->traits();
  const std::string target(store.target);
  if (translation_) {
    if (settings_.target.empty()) translation_->aim_at(target);
    plan_ = runtime::read_plan(translation_->plan(), "the plan of " + name_);
  }
  if (plan_.features.contains("sorting") && !stores.home().traits().sorts) {
    refuse_usage(
        "this plan has the feature `sorting`, which only the embedded store has",
        fmt::format("compile with `--target {}`, or run the source without `--target`", target));
  }
  if (!fits(plan_.target, target)) {
    listener(runtime::Warned{fmt::format(
        "the plan is for the target `{0}`, but this store is `{1}`; its answer may be wrong\n"
        "hint: compile with `--target {1}`, or run the source",
        plan_.target, target)});
  }
  if (plan_.features.contains("keep") && !store.is_shared) {
    listener(runtime::Warned{
        "the embedded store ends with the run, and so does a graph that is kept in it\nhint: use "
        "`--endpoint`"});
  }
}

std::string Program::page(Report& report, const std::string& failure, const OpenStores& stores,
                          const runtime::Listener& listener) {
  if (!translation_) refuse_usage("a page shows the source, so it cannot be made from a plan");
  try {
    if (failure.empty()) report.find_edges(settings_, *stores.data);
  } catch (const std::exception&) {
    const Failure cause = current_failure("sparqal");
    if (cause.status == kInterrupted) throw;
    listener(runtime::Warned{"the report has no picture: " + cause.message});
  }
  return translation_->page([&](runtime::JsonWriter& json) { report.write(json, failure); });
}

}  // namespace sparqal::api
