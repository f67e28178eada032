#include "api/check_store/check_store.hpp"

#include <fmt/format.h>

#include "api/check_store/checks.hpp"
#include "api/events.hpp"
#include "api/run/program.hpp"
#include "runtime/questions/text_guard.hpp"
#include "runtime/scratch/run_id.hpp"
#include "runtime/scratch/session.hpp"

namespace sparqal::api {
namespace {

using Outcome = Finding::Outcome;
using Topic = runtime::Flaw::Topic;

/// No check takes nearly as many.
constexpr std::uint64_t kMostRounds = 40;
constexpr Seconds kCleanUpTime{60};

struct Question {
  Topic topic;
  const char* name;
  const char* claim;
  bool needs_graphs = true;
};

constexpr std::array kQuestions{
    Question{Topic::Updates, "updates", "The store takes updates.", false},
    Question{Topic::NamedGraphs, "named-graphs",
             "Queries see the named graphs that updates write."},
    Question{Topic::DefaultGraph, "one-default-graph",
             "Queries and updates see one default graph."},
    Question{Topic::Inference, "no-inference", "Nothing is inferred from scratch data."},
    Question{Topic::InsertedNodes, "inserted-nodes",
             "`INSERT` makes a new blank node for each row."},
    Question{Topic::ConstructedNodes, "constructed-nodes", "So does `CONSTRUCT`.", false},
    Question{Topic::Text, "text", "Text outside ASCII arrives and comes back whole.", false}};

std::string data_graph(const Check& check) { return "tmp:" + check.source.name(); }

/// What a session needs in order to hold the checks' data.
runtime::Plan plan_for_data(const std::vector<Check>& checks) {
  std::vector<std::string> drops;
  for (const Check& check : checks) {
    if (!check.data.empty()) drops.push_back("DROP SILENT GRAPH " + data_graph(check));
  }
  return {.prefixes = kCheckPrefixes,
          .scratch = {{"tmp:", ""}},
          .cleanup = runtime::Update{fmt::format("{}", fmt::join(drops, " ;\n"))}};
}

class Examination {
 public:
  Examination(runtime::Store& store, const PlanSettings& flags, const Watchdog& watchdog)
      : store_(store), flags_(flags), watchdog_(watchdog) {}

  StoreReport run() {
    report_.recognised = store_.traits().target;
    ask_questions();
    if (report_.can_write) write_data();

    std::vector<Trial>& trials = report_.trials;
    trials.push_back(try_target(flags_.target.empty() ? report_.recognised : flags_.target));
    const bool is_known = !flags_.target.empty() || report_.recognised != "standard";
    if (is_known || trials[0].checks.count_faults() == 0) return report_;
    for (const std::string& target : target_names()) {
      if (target != report_.recognised && target != "embedded")
        trials.push_back(try_target(target));
    }
    std::ranges::stable_sort(trials, std::greater(), [](const Trial& trial) {
      return std::pair(trial.checks.count(Outcome::Holds), trial.checks.count(Outcome::Refused));
    });
    return report_;
  }

  void clean_up(const Listener& listener) {
    try {
      session_.clean_up(watchdog_.renewed(kCleanUpTime), false);
    } catch (const RunError& failure) {
      listener(session_.warning_of_leftovers(failure));
    }
  }

 private:
  void ask_questions() {
    std::vector<runtime::Flaw> flaws = session_.examine(runtime::Needs::all());
    const auto lacks = [&](Topic topic) { return has(flaws, topic, &runtime::Flaw::topic); };
    const auto add = [&](const std::optional<runtime::Flaw>& flaw) {
      if (flaw) flaws.push_back(*flaw);
    };
    report_.can_write = !lacks(Topic::Updates) && !lacks(Topic::NamedGraphs);
    if (!report_.can_write) add(runtime::ask_about_text(store_, watchdog_));
    add(runtime::ask_about_constructed_nodes(store_, watchdog_));

    for (const Question& question : kQuestions) {
      Finding finding{question.name, question.claim};
      const auto flaw = std::ranges::find(flaws, question.topic, &runtime::Flaw::topic);
      if (flaw != flaws.end() && question.topic == Topic::Text && escapes_help()) {
        finding.detail = "only with `\\u` escapes, which a run then uses";
      } else if (flaw != flaws.end()) {
        finding.outcome = Outcome::Fails;
        finding.detail = flaw->cause + (flaw->remedy.empty() ? "" : "\nhint: " + flaw->remedy);
      } else if (question.needs_graphs && !report_.can_write) {
        finding.outcome = Outcome::Skipped;
      }
      report_.questions.all.push_back(std::move(finding));
    }
  }

  bool escapes_help() {
    runtime::TextGuard escaping(store_, true);
    escaping.leave_asking_to_caller();
    return !runtime::ask_about_text(escaping, watchdog_);
  }

  /// Virtuoso takes no blank node in INSERT DATA, and Blazegraph no number in two templates of one
  /// request.
  void write_data() {
    for (const Check& check : checks_) {
      if (check.data.empty()) continue;
      session_.update(
          {fmt::format("INSERT {{ GRAPH {} {{\n{}}} }} WHERE {{}}", data_graph(check), check.data),
           false});
    }
  }

  Trial try_target(const std::string& target) {
    Trial trial{target};
    for (const Check& check : checks_) trial.checks.all.push_back(try_check(check, target));
    return trial;
  }

  Finding try_check(const Check& check, const std::string& target) {
    const auto found = [&](Outcome outcome, std::string detail = "") {
      return Finding{check.source.name(), check.claim, outcome, std::move(detail)};
    };
    PlanSettings settings = flags_;
    settings.target = target;
    settings.default_graph = report_.can_write ? session_.scratch_iri(data_graph(check)) : "";
    if (!report_.can_write) settings.strategy = "values";
    if (!report_.can_write && !check.data.empty()) return found(Outcome::Skipped);
    try {
      const std::optional<Answer> answer =
          answer_of({check.source, "-", settings, {}, nullptr}, store_, {.max_rounds = kMostRounds},
                    watchdog_);
      const std::optional<std::string> fault = check.fault_in(answer.value_or(false), watchdog_);
      return fault ? found(Outcome::Wrong, *fault) : found(Outcome::Holds);
    } catch (const Failure& refusal) {
      return found(Outcome::Refused, refusal.message);
    } catch (const RunError& error) {
      watchdog_.check();
      return found(error.cause == RunError::Cause::Input ? Outcome::Refused : Outcome::Fails,
                   error.what());
    }
  }

  runtime::Store& store_;
  const PlanSettings& flags_;
  const Watchdog& watchdog_;
  std::vector<Check> checks_ = built_in_checks();
  runtime::Plan plan_ = plan_for_data(checks_);
  runtime::Session session_{plan_, store_, watchdog_, runtime::RunId::fresh().scratch_namespace()};
  StoreReport report_;
};

}  // namespace

std::size_t Findings::count(Outcome outcome) const {
  return static_cast<std::size_t>(std::ranges::count(all, outcome, &Finding::outcome));
}

std::size_t Findings::count_faults() const { return count(Outcome::Fails) + count(Outcome::Wrong); }

StoreReport check_store(const OpenStores& stores, const PlanSettings& flags,
                        const Watchdog& watchdog, const Listener& listener) {
  Examination examination(*stores.data, flags, watchdog);
  try {
    StoreReport report = examination.run();
    examination.clean_up(listener);
    return report;
  } catch (...) {
    examination.clean_up(listener);
    throw;
  }
}

}  // namespace sparqal::api
