#include <fmt/core.h>
#include <unistd.h>

#include "cli/files.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"
#include "cli/sparqal/timings.hpp"
#include "cli/status.hpp"
#include "cli/translate.hpp"
#include "runtime/results/write.hpp"
#include "runtime/run_id.hpp"
#include "runtime/runner.hpp"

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

runtime::Plan given_plan(const Source& text, const Shaping& flags) {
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

struct Outcome {
  runtime::Answer answer;
  runtime::Prefixes prefixes;
};

Outcome execute(const RunCommand& command, const Source& input) {
  // Faults in the input come first, before any store is loaded or asked.
  std::optional<runtime::Plan> plan;
  std::optional<Translation> translation;
  if (runtime::looks_like_plan(input.text())) plan = given_plan(input, command.shaping);
  else translation.emplace(input, command.input, command.shaping);

  Console console;
  Statistics statistics;
  const runtime::Patience patience = console.patience(command.timeout);
  const runtime::Listener listener = [&](const runtime::Event& event) {
    console.show(event);
    const auto* request = std::get_if<runtime::RequestDone>(&event);
    if (request != nullptr && command.trace) console.say(trace_line(*request));
    if (request != nullptr && command.stats) statistics.add(*request);
  };
  const std::unique_ptr<runtime::Store> store = open_store(command.store, patience, listener);
  if (translation) {
    if (command.shaping.target.empty()) translation->aim_at(store->target());
    plan = runtime::read_plan(translation->plan(), "the plan of " + input.name());
  }
  if (!fits(plan->target, store->target())) {
    console.warn(fmt::format(
        "the plan is for the target `{0}`, but this store is `{1}`; its answer may be wrong\n"
        "hint: compile with `--target {1}`, or run the source",
        plan->target, store->target()));
  }

  const runtime::RunOptions options{runtime::RunId::fresh().scratch_namespace(), command.max_rounds,
                                    command.keep};
  Outcome outcome{runtime::run(*plan, *store, options, patience, listener), plan->prefixes};
  if (command.stats) console.say(statistics.table());
  return outcome;
}

}  // namespace

void run(RunCommand command) {
  find_input(command);
  Outcome outcome = execute(command, read_source(command.input));
  write_output("", runtime::write_answer(std::move(outcome.answer), format_named(command.format),
                                         outcome.prefixes));
}

}  // namespace sparqal::cli
