#include "runtime/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/results/read.hpp"
#include "runtime/session.hpp"

namespace sparqal::runtime {
namespace {

/// Dropping large graphs takes a while. After a failure the store may not answer at all.
constexpr Seconds kCleanUpTime{3600};
constexpr Seconds kCleanUpTimeAfterFailure{10};

/// What to do after a step.
enum class Next { Continue, LeaveLoop, Finish };

class Runner {
 public:
  Runner(const Plan& plan, Store& store, const RunOptions& options, const Patience& patience,
         const Listener& listener)
      : plan_(plan),
        options_(options),
        patience_(patience),
        listener_(listener),
        session_(plan, store, patience, options.scratch_namespace) {}

  Answer run() && {
    try {
      run(plan_.steps);
      session_.verify_writes();
    } catch (RunError& error) {
      locate(error);
      clean_up_after(error);
      throw;
    }
    if (const std::optional<RunError> failure = clean_up(kCleanUpTime)) warn_of_leftovers(*failure);
    return std::move(answer_);
  }

 private:
  Next run(const Steps& steps) {
    for (const Step& step : steps) {
      if (step.place.line != 0) place_ = step.place;
      patience_.check();
      const Next next = std::visit([&](const auto& action) { return run(action); }, step.action);
      if (next != Next::Continue) return next;
    }
    return Next::Continue;
  }

  Next run(const Loop& loop) {
    rounds_.push_back({place_, 1, loop.times});
    for (;; ++rounds_.back().number) {
      listener_(Progressed{rounds_});
      patience_.check();
      if (run(loop.body) == Next::LeaveLoop) break;
      if (rounds_.back().number < loop.times.value_or(options_.max_rounds)) continue;
      if (loop.times) break;
      place_ = rounds_.back().loop;
      rounds_.pop_back();
      throw RunError(RunError::Cause::RoundLimit,
                     fmt::format("this loop has not ended after {} rounds", options_.max_rounds),
                     "check its test, or raise `--max-rounds`");
    }
    rounds_.pop_back();
    listener_(Progressed{rounds_});
    return Next::Continue;
  }

  Next run(const Update& update) {
    const Clock::time_point start = Clock::now();
    session_.update(update);
    report("update", start);
    return Next::Continue;
  }

  Next run(const Fetch& fetch) {
    session_.tables().set(fetch.table, select("fetch", fetch.select));
    return Next::Continue;
  }

  Next run(const Copy& copy) {
    session_.tables().copy(copy.from, copy.to);
    return Next::Continue;
  }

  Next run(const Swap& swap) {
    session_.swap(swap);
    return Next::Continue;
  }

  Next run(const Exit& exit) { return holds(exit.test) ? Next::LeaveLoop : Next::Continue; }

  Next run(const ExitIfSame& exit) {
    return session_.tables().same(exit.first, exit.second) ? Next::LeaveLoop : Next::Continue;
  }

  Next run(const Branch& branch) {
    return run(holds(branch.test) ? branch.then : branch.otherwise);
  }

  Next run(const Refuse& refuse) {
    if (holds(refuse.test)) throw RunError(RunError::Cause::Input, refuse.message);
    return Next::Continue;
  }

  Next run(const Result& result) {
    if (!result.table.empty()) {
      answer_ = with_columns(session_.tables().get(result.table), result.select.columns);
    } else if (result.form == Form::Rows) {
      answer_ = finished_rows(result);
    } else {
      const Clock::time_point start = Clock::now();
      answer_ = session_.query(result.select.query, result.form);
      report("result", start);
    }
    return Next::Finish;
  }

  Table finished_rows(const Result& result) {
    if (result.unfinished.empty()) return select("result", result.select);
    Select marked = result.select;
    marked.columns.push_back(result.unfinished);
    Table table = select("result", marked);
    if (std::ranges::any_of(
            table.rows, [](const Row& row) { return row.back().kind != Cell::Kind::Unbound; })) {
      throw RunError(RunError::Cause::RoundLimit, "a loop needs more rounds than were unrolled",
                     "compile with a larger `--unroll`, or without it");
    }
    return with_columns(std::move(table), result.select.columns);
  }

  Table select(const char* kind, const Select& query) {
    const Clock::time_point start = Clock::now();
    Table table = session_.select(query);
    report(kind, start, table.rows.size());
    return table;
  }

  bool holds(const Test& test) {
    const Clock::time_point start = Clock::now();
    const bool outcome = session_.holds(test);
    report("test", start);
    return outcome;
  }

  void report(const char* kind, Clock::time_point start,
              std::optional<std::size_t> rows = std::nullopt) const {
    listener_(RequestDone{place_, kind, rounds_, Clock::now() - start, rows});
  }

  void locate(RunError& error) const {
    error.location = fmt::format("{}:{}:{}", plan_.source, place_.line, place_.column);
    for (auto round = rounds_.rbegin(); round != rounds_.rend(); ++round) {
      error.round +=
          fmt::format("{}round {} of the loop on line {}", error.round.empty() ? "" : ", in ",
                      round->number, round->loop.line);
    }
  }

  std::optional<RunError> clean_up(Seconds limit) {
    try {
      if (!options_.keep_scratch) session_.clean_up(patience_.renewed(limit));
      return std::nullopt;
    } catch (const RunError& failure) {
      return failure;
    }
  }

  void clean_up_after(RunError& error) {
    const bool store_is_well = error.cause != RunError::Cause::Unreachable;
    const std::optional<RunError> failure =
        clean_up(store_is_well ? kCleanUpTime : kCleanUpTimeAfterFailure);
    if (!failure) return;
    // The clean-up is as simple as an update can be. A store that refuses it takes none.
    const bool is_read_only = !session_.has_written() && error.cause == RunError::Cause::Refused &&
                              failure->cause == RunError::Cause::Refused;
    if (!is_read_only) return warn_of_leftovers(*failure);
    error.hint +=
        std::string(error.hint.empty() ? "" : "; else ") +
        "the endpoint is read-only: use `--strategy values`, which sends no update, or name "
        "another with `--update-endpoint`";
  }

  void warn_of_leftovers(const RunError& failure) const {
    listener_(Warned{
        fmt::format("could not clean up: {}\nhint: `sparqal --clean` drops the graphs under <{}>",
                    failure.what(), options_.scratch_namespace)});
  }

  const Plan& plan_;
  const RunOptions& options_;
  const Patience& patience_;
  const Listener& listener_;
  Session session_;
  Place place_;
  Rounds rounds_;
  Answer answer_;
};

}  // namespace

Answer run(const Plan& plan, Store& store, const RunOptions& options, const Patience& patience,
           const Listener& listener) {
  return Runner(plan, store, options, patience, listener).run();
}

}  // namespace sparqal::runtime
