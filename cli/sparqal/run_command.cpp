#include <fmt/core.h>
#include <unistd.h>

#include "api/failure.hpp"
#include "api/files.hpp"
#include "api/translate.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"
#include "cli/sparqal/observer.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/runner.hpp"
#include "runtime/scratch/run_id.hpp"

namespace sparqal::cli {
namespace {

runtime::Format format_named(const std::string& name) {
  using runtime::Format;
  if (name.empty()) return isatty(STDOUT_FILENO) != 0 ? Format::Table : Format::Tsv;
  return std::map<std::string, Format>{{"table", Format::Table},
                                       {"tsv", Format::Tsv},
                                       {"csv", Format::Csv},
                                       {"json", Format::Json},
                                       {"xml", Format::Xml}}
      .at(name);
}

/// In `sparqal --data a.ttl plan.ru`, the list of files has taken the plan too.
void find_input(RunCommand& command) {
  std::vector<std::string>& data = command.store.data;
  if (!command.input.empty()) return;
  if (data.empty() || !(data.back().ends_with(".rq") || data.back().ends_with(".ru"))) {
    refuse_usage("there is no source or plan to run", "see `sparqal --help`");
  }
  command.input = data.back();
  data.pop_back();
}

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

/// Makes the flags that shape a plan agree with those of the run.
void settle_plan_flags(RunCommand& command, bool is_plan) {
  PlanSettings& plan = command.plan;
  if (!command.store.read_from.empty()) {
    if (!plan.strategy.empty() && plan.strategy != "remote")
      refuse_usage("`--read-from` is a strategy of its own, `remote`");
    plan.strategy = "remote";
  } else if (plan.strategy == "remote") {
    refuse_usage("`--strategy remote` needs `--read-from`");
  }
  if (is_plan && !command.report.empty())
    refuse_usage("`--report` shows the source, so it cannot be made from a plan");
  if (is_plan) return;
  plan.shows_all = !command.report.empty();
  plan.counts_rows = plan.counts_rows || command.trace || command.stats;
  if (command.keep) plan.disabled_passes.emplace_back("early-drops");
}

class Run {
 public:
  /// Faults in the input come first, before any store is loaded or asked.
  Run(const RunCommand& command, const Source& input) : command_(command), input_(input) {
    if (runtime::looks_like_plan(input.text())) plan_ = given_plan(input, command.plan);
    else translation_.emplace(input, command.input, command.plan);
    if (plan_.features.contains("remote") && command.store.read_from.empty())
      refuse_usage("this plan needs `--read-from`");
  }

  /// The text of the answer.
  runtime::Output execute() {
    Console console;
    const runtime::Watchdog watchdog = console.watchdog(command_.timeout, command_.store.memory);
    try {
      return execute(console, watchdog);
    } catch (const std::bad_alloc&) {
      throw watchdog.out_of_memory();
    }
  }

 private:
  runtime::Output execute(Console& console, const runtime::Watchdog& watchdog) {
    Observer observer(command_, console, plan_.prefixes, watchdog);
    const runtime::Listener listener = [&](const runtime::Event& event) { observer.take(event); };
    const auto data = open_store(command_.store, watchdog, listener);
    const auto local = command_.store.read_from.empty()
                           ? nullptr
                           : open_embedded_store(command_.store, watchdog, listener);
    const runtime::Stores stores{local ? *local : *data, *data};
    fit_plan_to(stores, console);

    const runtime::RunOptions options{runtime::RunId::fresh().scratch_namespace(),
                                      command_.max_rounds, command_.keep, command_.overwrite,
                                      command_.batching};
    const auto finish = [&](const std::string& failure) {
      if (command_.stats) console.say(observer.statistics.table());
      if (!translation_ || command_.report.empty()) return;
      if (failure.empty()) observer.report.find_edges(command_.plan, *data);
      write_output(command_.report, translation_->page(observer.report.json(failure)));
    };
    runtime::Output output;
    try {
      runtime::run(plan_, stores, options, watchdog, listener, [&](const runtime::Answer& answer) {
        output =
            runtime::write_answer(answer, format_named(command_.format), plan_.prefixes, watchdog);
      });
    } catch (const runtime::RunError& error) {
      finish(error.what());
      throw;
    }
    finish("");
    return output;
  }

  void fit_plan_to(runtime::Stores stores, Console& console) {
    const runtime::Store& store = stores.data;
    if (translation_) {
      if (command_.plan.target.empty()) translation_->aim_at(store.target());
      plan_ = runtime::read_plan(translation_->plan(), "the plan of " + input_.name());
    }
    if (plan_.features.contains("sorting") && stores.home.target() != "embedded") {
      refuse_usage("this plan has the feature `sorting`, which only the embedded store has",
                   fmt::format("compile with `--target {}`, or run the source without `--target`",
                               store.target()));
    }
    if (!fits(plan_.target, store.target())) {
      console.warn(fmt::format(
          "the plan is for the target `{0}`, but this store is `{1}`; its answer may be wrong\n"
          "hint: compile with `--target {1}`, or run the source",
          plan_.target, store.target()));
    }
    if (plan_.features.contains("keep") && !store.is_shared()) {
      console.warn(
          "the embedded store ends with the run, and so does a graph that is kept in it\nhint: use "
          "`--endpoint`");
    }
  }

  const RunCommand& command_;
  const Source& input_;
  runtime::Plan plan_;
  std::optional<Translation> translation_;
};

}  // namespace

void run(RunCommand command) {
  find_input(command);
  refuse_overwriting(command.report, command.input);
  for (const auto* files : {&command.store.data, &command.store.named, &command.plan.prefixes}) {
    for (const std::string& file : *files) refuse_overwriting(command.report, file);
  }
  const Source input = read_source(command.input);
  settle_plan_flags(command, runtime::looks_like_plan(input.text()));
  if (command.store.endpoint.empty() && !command.store.memory)
    command.store.memory = runtime::default_memory_limit();
  const runtime::Output output = Run(command, input).execute();
  for (const std::string& chunk : output.chunks()) write_output("", chunk);
}

}  // namespace sparqal::cli
