#include "runtime/runner.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "runtime/cycles.hpp"
#include "runtime/scratch/keeper.hpp"
#include "runtime/scratch/session.hpp"

namespace sparqal::runtime {
namespace {

/// Dropping large graphs takes a while. After a failure the store may not answer at all.
constexpr Seconds kCleanUpTime{3600};
constexpr Seconds kCleanUpTimeAfterFailure{10};

/// What to do after a step.
enum class Next { Continue, LeaveLoop };

class Runner {
 public:
  Runner(const Plan& plan, Stores stores, const RunOptions& options, const Watchdog& watchdog,
         const Listener& listener, const Receiver& receiver)
      : plan_(plan),
        options_(options),
        watchdog_(watchdog),
        listener_(listener),
        receiver_(receiver),
        session_(plan, stores.home, watchdog, options.scratch_namespace),
        home_(stores.home, session_.prologue(), options.batching, watchdog, listener),
        data_(stores.data, session_.prologue(), options.batching, watchdog, listener),
        keeper_(session_, options.may_overwrite),
        tables_(watchdog) {}

  void run() && {
    keeper_.check(plan_.steps);
    try {
      run(plan_.steps);
      session_.verify_writes();
      keeper_.hand_over();
    } catch (const RunError& error) {
      fail(error);
    } catch (const std::bad_alloc&) {
      fail(watchdog_.out_of_memory());
    } catch (...) {
      // A listener or a receiver may throw anything.
      clean_up_or_warn();
      throw;
    }
    clean_up_or_warn();
  }

 private:
  Next run(const Steps& steps) {
    for (const Step& step : steps) {
      if (step.place.line != 0) place_ = step.place;
      watchdog_.check();
      const Next next = std::visit([&](const auto& action) { return run(action); }, step.action);
      // An update is reported together with the count of its rows, if one follows.
      const auto* watch =
          &step != &steps.back() ? std::get_if<Watch>(&(&step + 1)->action) : nullptr;
      if (done_ && (watch == nullptr || watch->purpose != Watch::Purpose::Count))
        listener_(*std::exchange(done_, std::nullopt));
      if (next != Next::Continue) return next;
    }
    return Next::Continue;
  }

  Next run(const Loop& loop) {
    const Place place = place_;
    const auto give_up = [&](const std::string& message, const char* hint) {
      place_ = place;
      rounds_.pop_back();
      return RunError(RunError::Cause::RoundLimit, message, hint);
    };
    cycles_.emplace_back();
    rounds_.push_back({place, 1, loop.times});
    for (std::uint64_t round = 1;; rounds_.back().number = ++round) {
      listener_(Progressed{rounds_});
      watchdog_.check();
      if (run(loop.body) == Next::LeaveLoop || round == loop.times) break;
      if (const std::optional<std::uint64_t> earlier = cycles_.back().earlier_round(round)) {
        throw give_up(fmt::format("this loop never ends: after round {} its variables are as they "
                                  "were after round {}",
                                  round, *earlier),
                      "check its test; raising `--max-rounds` cannot help");
      }
      if (round >= loop.times.value_or(options_.max_rounds)) {
        throw give_up(
            fmt::format("this loop has not ended after {} round{}", round, round == 1 ? "" : "s"),
            "check its test, or raise `--max-rounds`");
      }
    }
    rounds_.pop_back();
    cycles_.pop_back();
    listener_(Progressed{rounds_});
    return Next::Continue;
  }

  Next run(const Update& update) {
    const Clock::time_point start = Clock::now();
    const std::optional<std::size_t> written = session_.update(update);
    report("update", start);
    done_->triples_written = written;
    return Next::Continue;
  }

  Next run(const Insert& insert) {
    const Clock::time_point start = Clock::now();
    session_.insert(insert, tables_.get(insert.table));
    report("update", start);
    return Next::Continue;
  }

  Next run(const Fetch& fetch) {
    tables_.set(fetch.table, select("fetch", fetch.select));
    if (done_) done_->name = fetch.table;
    if (fetch.only_new) tables_.keep_only_new(fetch.table);
    return Next::Continue;
  }

  Next run(const Copy& copy) {
    tables_.copy(copy.from, copy.to);
    return Next::Continue;
  }

  Next run(const Watch& watch) {
    const bool is_state = watch.purpose == Watch::Purpose::State;
    if (is_state && (rounds_.empty() || !CycleFinder::looks_at(rounds_.back().number)))
      return Next::Continue;
    const SharedRows rows = watch.table.empty()
                                ? home_.select(watch.select, tables_)
                                : with_columns(tables_.get(watch.table), watch.select.columns);
    if (is_state) cycles_.back().add(watch.name, *rows, watchdog_);
    if (watch.purpose == Watch::Purpose::Show) listener_(Shown{watch.name, place_, rounds_, rows});
    if (watch.purpose == Watch::Purpose::Count && done_ && rows->size() > 0 &&
        !rows->columns().empty()) {
      const std::string_view count = rows->read(0)[0].text;
      std::from_chars(count.data(), count.data() + count.size(), done_->rows.emplace(0));
      done_->name = watch.name;
    }
    return Next::Continue;
  }

  Next run(const Keep& keep) {
    keeper_.add(keep);
    return Next::Continue;
  }

  Next run(const Swap& swap) {
    session_.swap(swap);
    return Next::Continue;
  }

  Next run(const Exit& exit) { return holds(exit.test) ? Next::LeaveLoop : Next::Continue; }

  Next run(const ExitIfSame& exit) {
    return tables_.same(exit.first, exit.second) ? Next::LeaveLoop : Next::Continue;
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
      receiver_(Solutions{with_columns(tables_.get(result.table), result.select.columns)});
    } else if (result.form == Form::Rows) {
      receiver_(Solutions{finished_rows(result)});
    } else if (result.form) {
      const Clock::time_point start = Clock::now();
      const Answer answer =
          fetcher_for(result.select).ask(result.select.query, *result.form, tables_);
      report("result", start);
      receiver_(answer);
    }
    return Next::Continue;
  }

  Fetcher& fetcher_for(const Select& query) { return query.is_remote ? data_ : home_; }

  SharedRows finished_rows(const Result& result) {
    if (result.unfinished.empty()) return select("result", result.select);
    Select marked = result.select;
    marked.columns.push_back(result.unfinished);
    const SharedRows rows = select("result", marked);
    rows->for_each(watchdog_, [](Row row) {
      if (row.back().kind == Cell::Kind::Unbound) return;
      throw RunError(RunError::Cause::RoundLimit, "a loop needs more rounds than were unrolled",
                     "compile with a larger `--unroll`, or without it");
    });
    return with_columns(rows, result.select.columns);
  }

  SharedRows select(const char* kind, const Select& query) {
    const Clock::time_point start = Clock::now();
    SharedRows rows = fetcher_for(query).select(query, tables_);
    report(query.is_remote ? "remote" : kind, start, rows->size());
    return rows;
  }

  bool holds(const Test& test) {
    const Clock::time_point start = Clock::now();
    const bool outcome =
        std::get<bool>(home_.ask(test.query, Form::Boolean, tables_)) == test.expected;
    report("test", start);
    return outcome;
  }

  void report(const char* kind, Clock::time_point start,
              std::optional<std::size_t> rows = std::nullopt) {
    if (done_) listener_(*done_);
    done_ = {place_, kind, rounds_, Clock::now() - start, rows};
  }

  [[noreturn]] void fail(RunError error) {
    locate(error);
    clean_up_after(error);
    throw RunError(error);
  }

  void locate(RunError& error) const {
    error.location = fmt::format("{}:{}:{}", plan_.source, place_.line, place_.column);
    for (auto round = rounds_.rbegin(); round != rounds_.rend(); ++round) {
      error.note += fmt::format("{}in round {} of the loop on line {}",
                                error.note.empty() ? "" : ", ", round->number, round->loop.line);
    }
  }

  std::optional<RunError> clean_up(Seconds limit) {
    try {
      if (options_.keep_scratch)
        listener_(LeftBehind{session_.scratch_graphs(watchdog_.renewed(limit))});
      else session_.clean_up(watchdog_.renewed(limit), keeper_.is_stranded());
      return std::nullopt;
    } catch (const RunError& failure) {
      return failure;
    }
  }

  void clean_up_or_warn() {
    if (const std::optional<RunError> failure = clean_up(kCleanUpTime)) warn_of_leftovers(*failure);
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
  const Watchdog& watchdog_;
  const Listener& listener_;
  const Receiver& receiver_;
  Session session_;
  Fetcher home_;
  Fetcher data_;
  Keeper keeper_;
  Tables tables_;
  Place place_;
  Rounds rounds_;
  std::vector<CycleFinder> cycles_;
  std::optional<RequestDone> done_;  ///< A request that has not been reported yet.
};

}  // namespace

void run(const Plan& plan, Stores stores, const RunOptions& options, const Watchdog& watchdog,
         const Listener& listener, const Receiver& receiver) {
  Runner(plan, stores, options, watchdog, listener, receiver).run();
}

}  // namespace sparqal::runtime
