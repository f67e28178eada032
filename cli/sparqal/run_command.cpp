#include <fmt/core.h>

#include "api/failure.hpp"
#include "api/spark/data.hpp"
#include "api/verify/verified_run.hpp"
#include "cli/output.hpp"
#include "cli/paths.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"
#include "cli/sparqal/formats.hpp"
#include "cli/sparqal/observer.hpp"

namespace sparqal::cli {
namespace {

/// In `sparqal --data a.ttl plan.ru`, the list of files has taken the plan too.
void find_input(RunCommand& command) {
  std::vector<std::string>& data = command.store.data;
  if (command.source.is_given()) return;
  if (data.empty() || !(data.back().ends_with(".rq") || data.back().ends_with(".ru"))) {
    api::refuse_usage("there is no source or plan to run", "see `sparqal --help`");
  }
  // An empty name is no file, but still says that `--data` was given.
  command.source.path = std::exchange(data.back(), "");
}

void check_files(const RunCommand& command) {
  std::vector<std::string> inputs = command.source.files();
  for (const auto* files : {&command.store.data, &command.store.named, &command.plan.prefixes})
    inputs.insert(inputs.end(), files->begin(), files->end());
  inputs.push_back(command.store.authority);
  refuse_clashes(inputs, {command.output, command.report});
  refuse_unwritable(command.output);
}

/// Makes the flags that shape a plan agree with those of the run.
void settle_plan_flags(RunCommand& command, bool is_plan) {
  api::PlanSettings& plan = command.plan;
  if (is_plan && !command.report.empty())
    api::refuse_usage("`--report` shows the source, so it cannot be made from a plan");
  if (is_plan && command.verify)
    api::refuse_usage("`--verify` compiles the source a second way, so it cannot take a plan");
  if (is_plan) return;
  plan.shows_all = !command.report.empty();
  plan.counts_rows = plan.counts_rows || command.trace || command.stats;
  if (command.run.keep) plan.disabled_passes.emplace_back("early-drops");
}

void tell(const api::Verdict& verdict, Console& console) {
  std::string text = verdict.summary;
  for (const std::string& note : verdict.notes) text += "\nnote: " + note;
  if (verdict.is_complete) console.say(text);
  else console.warn(text);
}

bool names_a_store(const api::StoreSettings& store) {
  return store.has_server() || !store.data.empty() || !store.named.empty();
}

void warn_of_no_data(const std::string& symptom, Console& console) {
  console.warn(symptom +
               ", but no data was given\nhint: use `--data FILE` or `--endpoint URL`, or `--data` "
               "alone for an empty store");
}

void warn_of_no_answer(const RunCommand& command, Console& console) {
  if (command.format.empty() && command.output.empty()) return;
  console.warn(fmt::format("`{}` is ignored, since the source only keeps graphs",
                           command.output.empty() ? "--format" : "-o"));
}

/// The answer and the page are written once the line of progress is gone.
struct Outcome {
  std::optional<api::Output> answer;
  std::string page;
};

Outcome execute(api::Program& program, const RunCommand& command, Console& console,
                const api::Watchdog& watchdog) {
  Observer observer(command, console, program.prefixes(), watchdog);
  const api::Listener listener = [&](const api::Event& event) { observer.take(event); };
  const api::OpenStores stores = api::open_stores(command.store, watchdog, listener);

  const bool is_forgotten = !names_a_store(command.store);
  if (is_forgotten && program.reads_data().value_or(false))
    warn_of_no_data("the source matches triples", console);

  Outcome outcome;
  api::Emptiness emptiness = api::Emptiness::None;
  const auto finish = [&](const std::string& failure) {
    if (command.stats) console.say(observer.statistics.table());
    if (command.report.empty()) return;
    program.end_report(observer.report, failure, *stores.data, listener);
    outcome.page = program.page(observer.report);
  };
  const auto receive = [&](const api::Answer& answer) {
    const api::Format format = format_for(answer, command, console);
    outcome.answer = api::write_answer(answer, format, program.prefixes(), watchdog);
    emptiness = api::emptiness_of(answer);
    if (!command.report.empty()) observer.report.add(answer);
  };
  try {
    if (command.verify) {
      tell(api::run_verified(program, stores, command.store, command.run, watchdog, listener,
                             receive),
           console);
    } else {
      program.run(api::stores_of(stores), command.run, watchdog, listener, receive);
    }
  } catch (const api::RunError& error) {
    finish(error.what());
    // The run's own failure is the one to end with.
    try {
      if (!command.report.empty()) write_output(command.report, outcome.page);
    } catch (const api::Failure& unwritten) {
      console.warn(unwritten.place + ": " + unwritten.message);
    }
    throw;
  }
  finish("");
  if (!outcome.answer) warn_of_no_answer(command, console);
  if (is_forgotten && !program.reads_data().has_value() && emptiness == api::Emptiness::Empty)
    warn_of_no_data("the plan's answer is empty", console);
  if (command.store.has_data()) program.warn_of_absent_terms(emptiness, *stores.data, watchdog);
  return outcome;
}

Outcome execute(api::Program& program, const RunCommand& command) {
  Console console;
  const api::Watchdog watchdog = console.watchdog(command.timeout, command.store.memory);
  try {
    return execute(program, command, console, watchdog);
  } catch (const std::bad_alloc&) {
    throw watchdog.out_of_memory();
  }
}

std::optional<api::Output> execute(api::SparkProgram& program, const RunCommand& command) {
  Console console;
  const api::Watchdog watchdog = console.watchdog(command.timeout);
  const api::PlanPrefixes prefixes = program.prefixes();
  Observer observer(command, console, prefixes, watchdog);
  if (!names_a_store(command.store) && program.reads_data())
    console.warn(
        "the source matches triples, but no data was given\nhint: use `--data FILE`, or `--data` "
        "alone for no triples");

  std::optional<api::Answer> answer;
  try {
    answer = program.run(command.store, command.run, command.timeout, watchdog,
                         [&](const api::Event& event) { observer.take(event); });
  } catch (const api::RunError&) {
    if (command.stats) console.say(observer.statistics.table_of_steps());
    throw;
  }
  if (command.stats) console.say(observer.statistics.table_of_steps());
  if (!answer) return warn_of_no_answer(command, console), std::nullopt;
  return api::write_answer(*answer, format_for(*answer, command, console), prefixes, watchdog);
}

void run_on_spark(const RunCommand& command, const Source& input) {
  if (api::looks_like_plan(input.text()))
    api::refuse_usage("`--spark` compiles the source to a job, so it cannot take a plan");
  api::SparkProgram program(input, command.source.location(), command.plan, command.spark,
                            print_warning);
  refuse_clashes(program.imported_paths(), {command.output});
  if (const std::optional<api::Output> answer = execute(program, command))
    write_output(command.output, answer->chunks());
}

}  // namespace

void run(RunCommand command) {
  find_input(command);
  if (command.verify && !command.store.has_server()) {
    api::refuse_usage("`--verify` compares a server with the embedded store",
                      "name one with `--endpoint` or `--read-from`");
  }
  check_files(command);
  const Source input = command.source.read();
  command.plan.tables = command.source.read_tables();
  if (api::looks_like_job(input.text()))
    api::refuse_usage("this is a Spark job", "run it with `spark-submit`, or give its source");
  if (!command.spark.master.empty()) return run_on_spark(command, input);
  api::on_spark::refuse_saved_data(command.store);
  settle_plan_flags(command, api::looks_like_plan(input.text()));
  const bool has_engine = command.store.endpoint.empty() || command.verify;
  if (!has_engine && (command.store.memory || command.store.threads > 0))
    api::refuse_usage(
        "`--memory` and `--threads` are for the embedded store, which `--endpoint` excludes");
  if (has_engine && !command.store.memory) command.store.memory = api::default_memory_limit();

  api::Program program(input, command.source.location(), command.plan, command.store,
                       print_warning);
  refuse_clashes(program.imported_paths(), {command.output, command.report});
  const Outcome outcome = execute(program, command);
  // The answer first: it must not be lost with a report that cannot be written.
  if (outcome.answer) write_output(command.output, outcome.answer->chunks());
  if (!command.report.empty()) write_output(command.report, outcome.page);
}

}  // namespace sparqal::cli
