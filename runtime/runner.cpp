#include "runtime/runner.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "runtime/cycles.hpp"
#include "runtime/fetch/key_costs.hpp"
#include "runtime/questions/text_guard.hpp"
#include "runtime/scratch/keeper.hpp"
#include "runtime/scratch/session.hpp"
#include "runtime/scratch/write_back.hpp"
#include "runtime/slow_writes.hpp"

namespace sparqal::runtime {
namespace {

/// Dropping large graphs takes a while. After a failure the store may not answer at all.
constexpr Seconds kCleanUpTime{3600};
constexpr Seconds kCleanUpTimeAfterFailure{10};

#ifdef SPARQAL_EMBEDDED
constexpr bool kHasEmbeddedStore = true;
#else
constexpr bool kHasEmbeddedStore = false;
#endif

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
        data_store_(stores.data, options.escapes_text),
        home_store_(&stores.home == &stores.data ? data_store_ : stores.home),
        session_(plan, home_store_, watchdog, options.scratch_namespace),
        home_(home_store_, session_.prologue(), options.batching, watchdog, listener),
        data_(data_store_, session_.prologue(), options.batching, watchdog, listener),
        write_back_(plan.features.contains("write-back")
                        ? std::make_unique<WriteBack>(plan, data_store_, watchdog,
                                                      options.scratch_namespace)
                        : nullptr),
        keeper_(shared_session(), options.may_overwrite),
        tables_(watchdog) {}

  void run() && {
    try {
      ask_about_functions();
      ask_about_updates();
      keeper_.check(plan_.steps);
      keeps_scratch_ = options_.keep_scratch;
      run(plan_.steps);
      shared_session().verify_writes();
      if (options_.approve) options_.approve(keeper_.ready_graphs());
      keeper_.hand_over();
    } catch (RunError& error) {
      wind_up(error);
      throw;
    } catch (const std::bad_alloc&) {
      RunError error = watchdog_.out_of_memory();
      wind_up(error);
      throw RunError(error);
    } catch (...) {
      // A listener or a receiver may throw anything.
      clean_up();
      throw;
    }
    clean_up();
  }

 private:
  /// That of the store which has the user's graphs.
  Session& shared_session() { return write_back_ ? write_back_->session() : session_; }

  void ask_about_functions() {
    if (!home_store_.traits().is_shared) return;
    for (const XPathFunction* function : options_.needs.functions)
      need_function(*function, home_store_, watchdog_);
  }

  void ask_about_updates() {
    const Needs& needs = options_.needs;
    if (write_back_) {
      data_store_.leave_asking_to_caller();
      return write_back_->try_out(needs);
    }
    if (!needs.writes || !home_store_.traits().is_shared) return;
    place_ = *needs.writes;
    if (needs.updates_have_wide_text) data_store_.leave_asking_to_caller();
    const std::vector<Flaw> flaws = session_.examine(needs);
    if (!flaws.empty()) throw Unfit(flaws.front());
    place_ = {};
  }

  void ask_about_result(const Result& result) {
    Store& store = result.select.is_remote ? data_store_ : home_store_;
    if (!options_.needs.result_makes_nodes || !store.traits().is_shared) return;
    if (const auto flaw = ask_about_constructed_nodes(store, watchdog_)) throw Unfit(*flaw);
  }

  Next run(const Steps& steps) {
    for (const Step& step : steps) {
      if (step.place.line != 0) place_ = step.place;
      plan_line_ = step.plan_line;
      watchdog_.check();
      const Next next = std::visit([&](const auto& action) { return run(action); }, step.action);
      // An update is reported together with the count of its rows, if one follows.
      const auto* watch =
          &step != &steps.back() ? std::get_if<Watch>(&(&step + 1)->action) : nullptr;
      if (done_ && (watch == nullptr || watch->purpose != Watch::Purpose::Count))
        tell(*std::exchange(done_, std::nullopt));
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
    std::optional<std::size_t> written;
    try {
      written = session_.update(update);
    } catch (const RunError& error) {
      if (!update.may_fail || error.cause != RunError::Cause::Refused) throw;
      if (failed_silently_.insert(place_.line).second)
        listener_(Warned{fmt::format("the `SERVICE SILENT` on line {} adds nothing: {}",
                                     place_.line, error.what())});
    }
    report("update", start);
    done_->triples_written = written;
    return Next::Continue;
  }

  Next run(const Insert& insert) { return write(insert, tables_.get(insert.table)); }

  Next write(const Insert& insert, const SharedRows& rows) {
    const Clock::time_point start = Clock::now();
    const std::size_t written = session_.insert(insert, rows);
    report("update", start);
    done_->triples_written = written;
    return Next::Continue;
  }

  Next run(const Gather& gather) {
    if (whole_.contains(&gather)) return Next::Continue;
    SharedRows all;
    if (gather.by_key) {
      run(gather.by_key->keys);
      all = whole_if_cheaper(gather, tables_.get(gather.by_key->keys.table)->size());
      if (!all) return write(gather.insert, select("fetch", gather.by_key->rows.select));
      session_.drop(gather.insert.graph);  // Its rows are among these.
    } else {
      all = select("fetch", gather.whole.select);
    }
    whole_.insert(&gather);
    return write(gather.insert, all);
  }

  SharedRows whole_if_cheaper(const Gather& gather, std::size_t new_keys) {
    if (new_keys == 0) return nullptr;
    const Select& query = gather.whole.select;
    KeyCosts& costs =
        key_costs_.try_emplace(&gather, data_store_.traits().writes_exact_tsv).first->second;
    costs.add(new_keys, options_.batching.most_keys);
    const std::optional<std::size_t> size = costs.size_if_due([&](std::size_t limit) {
      const Clock::time_point start = Clock::now();
      const std::optional<std::size_t> count = data_.count(query, limit, tables_);
      report("count", start);
      return count;
    });
    if (!size) return nullptr;
    const Clock::time_point start = Clock::now();
    SharedRows rows = data_.try_select(query, *size, tables_);
    report("whole", start, rows ? std::optional(rows->size()) : std::nullopt);
    return rows;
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
    if (write_back_) {
      const Clock::time_point start = Clock::now();
      write_back_->send(keep, session_, data_.has_read_blank_nodes());
      report("upload", start);
    }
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
      ask_about_result(result);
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
    if (done_) tell(*done_);
    done_ = {place_, kind, rounds_, Clock::now() - start, rows};
    done_->plan_line = plan_line_;
  }

  void tell(const RequestDone& request) {
    listener_(request);
    if (!kHasEmbeddedStore || !home_store_.traits().is_shared) return;
    if (const std::optional<Warned> hint = slow_writes_.note(request)) listener_(*hint);
  }

  void wind_up(RunError& error) {
    if (place_.line != 0) locate(error, plan_.source, place_, rounds_);
    const bool store_is_well = error.cause != RunError::Cause::Unreachable;
    clean_up(store_is_well ? kCleanUpTime : kCleanUpTimeAfterFailure);
  }

  /// A failure here is only a warning.
  void clean_up(Seconds limit = kCleanUpTime) {
    try {
      if (keeps_scratch_) listener_(LeftBehind{session_.scratch_graphs(watchdog_.renewed(limit))});
      if (!keeps_scratch_ || write_back_)
        shared_session().clean_up(watchdog_.renewed(limit), keeper_.is_stranded());
    } catch (const RunError& failure) {
      listener_(session_.warning_of_leftovers(failure));
    }
  }

  const Plan& plan_;
  const RunOptions& options_;
  const Watchdog& watchdog_;
  const Listener& listener_;
  const Receiver& receiver_;
  TextGuard data_store_;
  Store& home_store_;
  Session session_;
  Fetcher home_;
  Fetcher data_;
  std::unique_ptr<WriteBack> write_back_;
  Keeper keeper_;
  Tables tables_;
  std::set<const Gather*> whole_;
  std::map<const Gather*, KeyCosts> key_costs_;
  SlowWrites slow_writes_;
  bool keeps_scratch_ = false;  ///< Not before the first step.
  Place place_;
  std::size_t plan_line_ = 0;
  std::set<std::size_t> failed_silently_;  ///< The lines of which that has been told.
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
