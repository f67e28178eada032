// Running a source or a plan.
#pragma once

#include <optional>
#include <string>

#include "api/compile/translation.hpp"
#include "api/events.hpp"
#include "api/report/report.hpp"
#include "api/run/absent_terms.hpp"
#include "api/run/open_store.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/questions/flaws.hpp"
#include "runtime/rows/containers.hpp"
#include "runtime/rows/table.hpp"
#include "runtime/runner.hpp"

namespace sparqal::api {

struct RunSettings {
  std::uint64_t max_rounds = 100'000;
  runtime::Batching batching;
  bool overwrite = false;
  bool keep = false;  ///< The scratch graphs stay in the store.
  runtime::Approver approve;
  bool store_lasts = false;  ///< Even an embedded one.
};

/// Whether the text is meant as a plan, and not as a source.
using runtime::looks_like_plan;

// For a receiver that wants the answer as text.
using runtime::Answer;

using runtime::as_container;
using runtime::Cell;
using runtime::Container;
using runtime::display;
using runtime::Format;
using runtime::is_for_graphs;
using runtime::JsonWriter;
using runtime::Output;
using runtime::Row;
using runtime::SharedRows;
using runtime::Solutions;
using runtime::sorted;
using runtime::Table;
using runtime::Triples;
using runtime::write_answer;

/// The rows or the triples, with plain labels for their blank nodes. Not for `true` or `false`.
SharedRows rows_of(const Answer& answer);

/// Each with its colon.
using PlanPrefixes = runtime::Prefixes;

/// The settings with which a source is compiled to be run there at once.
PlanSettings for_run_on(const StoreSettings& store, PlanSettings settings);

class Program {
 public:
  /// Finds the faults in the input, so that they come before any store is loaded or asked.
  Program(Source input, const std::string& path, PlanSettings settings, const StoreSettings& store,
          WarningListener warn);

  /// A source is compiled for these stores, unless the settings name a target, and once more if
  /// they lack what its plan needs. `receiver` gets the answer, if there is one. Whatever is
  /// thrown, the scratch graphs are dropped first.
  void run(runtime::Stores stores, const RunSettings& settings, const runtime::Watchdog& watchdog,
           const runtime::Listener& listener, const runtime::Receiver& receiver);

  /// Whether the source matches triples of the store that it runs on. Of a plan, that is not known.
  std::optional<bool> reads_data();

  bool keeps_graphs();

  /// After a run with such an answer, it warns of each predicate and class of
  /// the source that the store lacks. It takes a few seconds at most, and only Ctrl-C makes it
  /// fail.
  void warn_of_absent_terms(Emptiness emptiness, runtime::Store& store,
                            const runtime::Watchdog& watchdog);

  /// The same source under other settings.
  [[nodiscard]] Program with(PlanSettings settings) const;
  [[nodiscard]] const PlanSettings& settings() const { return settings_; }
  [[nodiscard]] const Source& input() const { return input_; }
  [[nodiscard]] std::vector<std::string> imported_paths() const {
    return translation_ ? translation_->imported_paths() : std::vector<std::string>{};
  }
  /// Valid until the run, which may compile it again.
  const Procedure& expanded() { return translation().expanded(); }
  /// The same, with solution variables in the place of any graphs.
  Procedure procedure() { return translation().with_tables(); }

  /// Those of the plan, once `run` has begun.
  [[nodiscard]] const PlanPrefixes& prefixes() const { return plan_.prefixes; }

  /// `failure` is why the run ended early, or empty.
  void end_report(Report& report, const std::string& failure, runtime::Store& store,
                  const runtime::Listener& listener);
  /// Of a source that has run.
  std::string page(const Report& report);
  void write_page_data(runtime::JsonWriter& json, const Report& report);

 private:
  Translation& translation();
  void take_plan();
  void fit_plan_to(runtime::Stores stores, const runtime::Watchdog& watchdog,
                   const runtime::Listener& listener);
  /// Changes the plan or the options, and says how. If no change helps, it adds to the hint.
  std::optional<std::string> adapt_to(runtime::Unfit& unfit, runtime::RunOptions& options);

  Source input_;
  std::string path_;
  PlanSettings settings_;
  WarningListener warn_;
  std::optional<Translation> translation_;
  runtime::Plan plan_;
  runtime::Needs needs_;
};

inline runtime::Stores stores_of(const OpenStores& stores) { return {stores.home(), *stores.data}; }

/// Runs a program on one store, and tells no one of its events. Nothing if it only keeps graphs.
std::optional<Answer> answer_of(Program program, runtime::Store& store, const RunSettings& settings,
                                const runtime::Watchdog& watchdog);

/// The rows of a `SELECT` of our own, compiled for the store with all its work-arounds.
runtime::SharedTable select_from(runtime::Store& store, const Source& query,
                                 const std::string& default_graph,
                                 const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
