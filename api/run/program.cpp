#include "api/run/program.hpp"

#include <fmt/core.h>

#include "api/run/counts.hpp"
#include "api/run/data_patterns.hpp"
#include "api/run/needs.hpp"
#include "api/run/vocabulary.hpp"
#include "runtime/formats/blank_nodes.hpp"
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

std::string default_graph(const PlanSettings& flags) {
  return flags.default_graph.empty() ? "" : absolute_iri("--default-graph", flags.default_graph);
}

}  // namespace

SharedRows rows_of(const Answer& answer) {
  const auto* triples = std::get_if<Triples>(&answer);
  return runtime::with_plain_labels(triples != nullptr ? triples->rows
                                                       : std::get<Solutions>(answer).rows);
}

PlanSettings for_run_on(const StoreSettings& store, PlanSettings settings) {
  if (!store.read_from.empty()) {
    if (!settings.strategy.empty() && settings.strategy != "remote")
      refuse_usage("`--read-from` is a strategy of its own, `remote`");
    settings.strategy = "remote";
  } else if (settings.strategy == "remote") {
    refuse_usage("`--strategy remote` needs `--read-from`");
  }
  settings.has_runner = true;
  return settings;
}

Program::Program(Source input, const std::string& path, PlanSettings settings,
                 const StoreSettings& store, WarningListener warn)
    : input_(std::move(input)),
      path_(path),
      settings_(for_run_on(store, std::move(settings))),
      warn_(std::move(warn)) {
  if (looks_like_plan(input_.text())) {
    if (settings_.is_confined) refuse_usage("a request cannot be a plan", "send its source");
    plan_ = given_plan(input_, settings_);
    needs_ = runtime::needs_of(plan_);
    if (plan_.features.contains("remote") && store.read_from.empty())
      refuse_usage("this plan needs `--read-from`");
    return;
  }
  if (settings_.target.empty() && !store.has_server()) settings_.target = "embedded";
  translation_.emplace(input_, path, settings_, warn_);
  if (settings_.target.empty()) translation_->check();
  else translation_->plan();
}

Program Program::with(PlanSettings settings) const {
  return {input_, path_, std::move(settings), {}, nullptr};
}

Translation& Program::translation() {
  if (!translation_) refuse_usage("this needs the source, and not a plan");
  return *translation_;
}

void Program::run(runtime::Stores stores, const RunSettings& settings,
                  const runtime::Watchdog& watchdog, const runtime::Listener& listener,
                  const runtime::Receiver& receiver) {
  fit_plan_to(stores, watchdog, listener);
  if (keeps_graphs() && !stores.data.traits().is_shared && !settings.store_lasts) {
    listener(runtime::Warned{
        "the embedded store ends with the run, and so does a graph that is kept in it\nhint: use "
        "`--endpoint`"});
  }
  runtime::RunOptions options;
  options.max_rounds = settings.max_rounds;
  options.keep_scratch = settings.keep;
  options.may_overwrite = settings.overwrite;
  options.batching = settings.batching;
  options.approve = settings.approve;
  while (true) {
    options.scratch_namespace = runtime::RunId::fresh().scratch_namespace();
    options.needs = needs_;
    try {
      return runtime::run(plan_, stores, options, watchdog, listener, receiver);
    } catch (runtime::Unfit& unfit) {
      const std::optional<std::string> change = adapt_to(unfit, options);
      if (!change) throw;
      listener(runtime::Warned{fmt::format("{}; {}", unfit.what(), *change)});
    }
  }
}

std::optional<bool> Program::reads_data() {
  if (!translation_) return std::nullopt;
  return !data_patterns_of(translation_->expanded().body).empty();
}

bool Program::keeps_graphs() {
  return translation_ ? contains<Keep>(translation_->expanded().body)
                      : plan_.features.contains("keep");
}

void Program::warn_of_absent_terms(Emptiness emptiness, runtime::Store& store,
                                   const runtime::Watchdog& watchdog) {
  if (!translation_ || !warn_ || emptiness == Emptiness::None) return;
  const Vocabulary vocabulary = vocabulary_of(translation_->compiled().procedure, input_);
  for (const Diagnostic& found :
       find_absent_terms(vocabulary, emptiness, store, default_graph(settings_), watchdog))
    warn_({found, render(found, input_, "warning")});
}

std::optional<std::string> Program::adapt_to(runtime::Unfit& unfit, runtime::RunOptions& options) {
  using Topic = runtime::Flaw::Topic;
  if (unfit.topic == Topic::Text && !std::exchange(options.escapes_text, true))
    return "trying `\\u` escapes";
  if (unfit.topic == Topic::Updates && translation_) {
    translation_->keep_steps_in_queries();
    take_plan();
    if (!needs_.writes) return "asking it in one query, with no steps";
  }
  // An update may be refused for want of a log-in, which the user would rather hear of.
  if (has(std::array{Topic::Text, Topic::Updates, Topic::ConstructedNodes}, unfit.topic))
    return std::nullopt;

  const bool keeps = keeps_graphs();
  if (translation_ && !keeps && settings_.strategy.empty() && !settings_.unroll) {
    settings_.strategy = "values";
    translation_->fetch_variables();
    take_plan();
    return "running with `--strategy values`";
  }
  const char* way = keeps          ? "print the graph, which needs no update, and load it yourself"
                    : translation_ ? "use `--strategy values` or `--read-from`, which write nothing"
                                   : "run the source, or compile with `--strategy values`";
  unfit.hint = way + (unfit.hint.empty() ? "" : "; else " + unfit.hint);
  return std::nullopt;
}

void Program::take_plan() {
  plan_ = runtime::read_plan(translation().plan(), "the plan of " + input_.name());
  needs_ = needs_of(plan_, translation().compiled().body);
}

void Program::fit_plan_to(runtime::Stores stores, const runtime::Watchdog& watchdog,
                          const runtime::Listener& listener) {
  const runtime::StoreTraits& store = stores.data.traits();
  const std::string target(store.target);
  if (translation_) {
    if (settings_.target.empty()) translation_->aim_at(target);
    // The embedded store orders its joins itself, and the other strategies send few of them whole.
    const std::set<Counted> wanted = translation_->compiled().wanted_counts;
    if (store.is_shared && !wanted.empty() &&
        (settings_.strategy.empty() || settings_.strategy == "updates")) {
      translation_->go_by(count_triples(wanted, stores.data, default_graph(settings_), watchdog));
    }
    take_plan();
  }
  if (plan_.features.contains("sorting") && !stores.home.traits().sorts) {
    refuse_usage(
        "this plan has the feature `sorting`, which only the embedded store has",
        fmt::format("compile with `--target {}`, or run the source without `--target`", target));
  }
  // Of a store that is not recognised, `--target` says what it is.
  const bool is_vouched_for = target == "standard" && !settings_.target.empty();
  if (!fits(plan_.target, target) && !is_vouched_for) {
    listener(runtime::Warned{fmt::format(
        "the plan is for the target `{0}`, but this store is `{1}`; its answer may be wrong\n"
        "hint: compile with `--target {1}`, or run the source",
        plan_.target, target)});
  }
}

void Program::end_report(Report& report, const std::string& failure, runtime::Store& store,
                         const runtime::Listener& listener) {
  Scene scene{store, settings_.default_graph};
  for (const DataPattern& pattern : data_patterns_of(translation().expanded().body))
    scene.predicates.insert(pattern.predicate);
  report.end(failure, scene, listener);
}

std::string Program::page(const Report& report) {
  return translation().page([&](runtime::JsonWriter& json) { report.write(json); });
}

void Program::write_page_data(runtime::JsonWriter& json, const Report& report) {
  translation().write_page_data(json, [&](runtime::JsonWriter& run) { report.write(run); });
}

std::optional<Answer> answer_of(Program program, runtime::Store& store, const RunSettings& settings,
                                const runtime::Watchdog& watchdog) {
  std::optional<Answer> answer;
  program.run(
      {store, store}, settings, watchdog, [](const runtime::Event& /*event*/) {},
      [&](const Answer& given) { answer = given; });
  return answer;
}

runtime::SharedTable select_from(runtime::Store& store, const Source& query,
                                 const std::string& default_graph,
                                 const runtime::Watchdog& watchdog) {
  const PlanSettings settings{.target = std::string(store.traits().target),
                              .strategy = "values",
                              .default_graph = default_graph,
                              .allows_unproven = true};
  const std::optional<Answer> answer =
      answer_of({query, "-", settings, {}, nullptr}, store, {}, watchdog);
  return runtime::as_table(std::get<Solutions>(answer.value_or(false)).rows, watchdog);
}

}  // namespace sparqal::api
