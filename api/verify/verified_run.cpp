#include "api/verify/verified_run.hpp"

#include <fmt/format.h>

#include "api/events.hpp"
#include "api/verify/copy.hpp"
#include "api/verify/judge.hpp"
#include "api/verify/spellings.hpp"
#include "emit/views/views.hpp"

namespace sparqal::api {
namespace {

using Cause = RunError::Cause;
using runtime::SharedTable;

std::string counted(std::size_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

PlanSettings for_embedded_store(PlanSettings settings) {
  settings.target = "embedded";
  settings.strategy.clear();
  settings.unroll.reset();
  settings.shown.clear();
  settings.shows_all = settings.counts_rows = false;
  return settings;
}

class Verification {
 public:
  /// It reads the data before the run can add to it.
  Verification(const Program& first, Program second, const Procedure& procedure,
               runtime::Store& server, const StoreSettings& flags, std::uint64_t max_rounds,
               const Watchdog& watchdog)
      : second_(std::move(second)),
        settings_{.max_rounds = max_rounds, .overwrite = true},
        server_(server),
        watchdog_(watchdog),
        embedded_(open_stores({.threads = flags.threads,
                               .memory = flags.memory ? flags.memory : default_memory_limit()},
                              watchdog, [](const Event& /*event*/) {})
                      .data),
        ending_(ending_of(procedure)),
        variation_(variation_of(ending_.whole.body)),
        judge_(ending_, variation_, first.input(), first.prefixes(), watchdog) {
    const runtime::SharedRows objects =
        copy_data(procedure.body, second_.settings().default_graph, server, *embedded_, watchdog);
    triples_read_ = objects->size();
    respelt_ = find_respelt_constant(procedure.body, objects, watchdog);
  }

  /// Throws if the store is wrong.
  Verdict check(const std::optional<Answer>& answer,
                const std::map<std::string, std::string>& ready_graphs) {
    const std::optional<std::string> objection = find_objection(answer, ready_graphs);
    if (objection) return excuse(*objection);
    Verdict verdict{judge_.gaps.empty()};
    verdict.summary = fmt::format("verified{}: the embedded store agrees on {}, having read {}",
                                  verdict.is_complete ? "" : " in part",
                                  fmt::join(compared_, " and "), counted(triples_read_, "triple"));
    for (const auto* notes : {&judge_.gaps, &judge_.allowances})
      verdict.notes.insert(verdict.notes.end(), notes->begin(), notes->end());
    return verdict;
  }

 private:
  [[nodiscard]] Verdict excuse(const std::string& objection) const {
    const std::string start = "not verified: the embedded store has another answer, but ";
    const Source& source = second_.input();
    if (variation_.rows) return {false, start + variation_.rows->describe(source) + " allows that"};
    if (respelt_)
      return {false, start + "a store may match " + respelt_->describe(source) + " by value"};
    throw RunError(Cause::Refused, objection,
                   "unless the data changed meanwhile, or the source relies on rounding or on an "
                   "extension, the store is wrong; `--read-from` leaves it less to do");
  }

  Judge::Objection find_objection(const std::optional<Answer>& given,
                                  const std::map<std::string, std::string>& ready_graphs) {
    std::optional<Answer> expected;
    try {
      expected = answer_of(second_, *embedded_, settings_, watchdog_);
    } catch (const RunError& error) {
      if (error.cause != Cause::Input && error.cause != Cause::RoundLimit) throw;
      return fmt::format("the store has an answer, but the embedded store has none: {}",
                         error.what());
    }
    if (given && expected) {
      if (const Judge::Objection objection = compare(*given, *expected))
        return "the store's answer differs from the embedded store's" + *objection;
    }
    for (const auto& [graph, ready] : ready_graphs) {
      const Source all("the query of `--verify`", "SELECT ?s ?p ?o { ?s ?p ?o }");
      const SharedTable triples = select_from(server_, all, ready, watchdog_);
      compared_.push_back(fmt::format("{} for <{}>", counted(triples->size(), "triple"), graph));
      if (const Judge::Objection objection =
              judge_.compare_graphs(triples, select_from(*embedded_, all, graph, watchdog_))) {
        return fmt::format("<{}> is left as it was: its new triples differ between the stores{}",
                           graph, *objection);
      }
    }
    return std::nullopt;
  }

  Judge::Objection compare(const Answer& given, const Answer& expected) {
    if (const bool* truth = std::get_if<bool>(&given)) {
      compared_.push_back(fmt::format("`{}`", *truth));
      if (*truth == std::get<bool>(expected)) return std::nullopt;
      return fmt::format(": it is `{}`, and not `{}`", *truth, !*truth);
    }
    if (const auto* graph = std::get_if<runtime::Triples>(&given)) {
      compared_.push_back(counted(graph->rows->size(), "triple"));
      return judge_.compare_graphs(held(graph->rows),
                                   held(std::get<runtime::Triples>(expected).rows));
    }
    const runtime::SharedRows& rows = std::get<Solutions>(given).rows;
    compared_.push_back(counted(rows->size(), "row"));
    return judge_.compare_rows(
        held(rows),
        held(runtime::with_columns(std::get<Solutions>(expected).rows, rows->columns())),
        [&] { return whole_answer(); });
  }

  /// Without its `LIMIT`, an answer may be too large.
  SharedTable whole_answer() {
    try {
      std::vector<Diagnostic> unheard;
      const Source whole(second_.input().name(),
                         emit::print_plain_procedure(ending_.whole, unheard));
      const PlanSettings flags{.target = "embedded",
                               .default_graph = second_.settings().default_graph};
      const std::optional<Answer> answer =
          answer_of({whole, "-", flags, {}, nullptr}, *embedded_, settings_, watchdog_);
      return held(std::get<Solutions>(answer.value_or(false)).rows);
    } catch (const std::runtime_error&) {
      watchdog_.check();
      return nullptr;
    }
  }

  [[nodiscard]] SharedTable held(const runtime::SharedRows& rows) const {
    return runtime::as_table(rows, watchdog_);
  }

  Program second_;
  RunSettings settings_;
  runtime::Store& server_;
  const Watchdog& watchdog_;
  std::unique_ptr<runtime::Store> embedded_;
  Ending ending_;
  Variation variation_;
  Judge judge_;
  std::size_t triples_read_ = 0;
  std::optional<Licence> respelt_;
  std::vector<std::string> compared_;
};

}  // namespace

Verdict run_verified(Program& program, const OpenStores& stores, const StoreSettings& flags,
                     RunSettings settings, const Watchdog& watchdog, const Listener& listener,
                     const runtime::Receiver& receiver) {
  Program second = program.with(for_embedded_store(program.settings()));
  const Procedure procedure = second.procedure();
  if (const std::optional<Licence> obstacle = beyond_comparing(procedure.body)) {
    program.run(stores_of(stores), settings, watchdog, listener, receiver);
    return {false, fmt::format("not verified: only the store can answer {}",
                               obstacle->describe(program.input()))};
  }

  Verification verification(program, std::move(second), procedure, *stores.data, flags,
                            settings.max_rounds, watchdog);
  std::optional<Answer> answer;
  Verdict verdict;
  settings.approve = [&](const std::map<std::string, std::string>& ready_graphs) {
    verdict = verification.check(answer, ready_graphs);
  };
  program.run(stores_of(stores), settings, watchdog, listener, [&](const Answer& given) {
    answer = given;
    receiver(given);
  });
  return verdict;
}

}  // namespace sparqal::api
