// What `--report` adds to the page: the time and the rows of each round.
#pragma once

#include <set>

#include "api/compile/settings.hpp"
#include "runtime/events.hpp"
#include "runtime/formats/json.hpp"
#include "runtime/rows/row_set.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

class Report {
 public:
  Report(const runtime::Prefixes& prefixes, const runtime::Watchdog& watchdog)
      : prefixes_(prefixes), watchdog_(watchdog) {}

  void add(const runtime::Event& event);

  /// Asks the store how the nodes in the loops' variables are linked, if they are few.
  void find_edges(const PlanSettings& flags, runtime::Store& store);

  /// `failure` is why the run ended early, or empty.
  void write(runtime::JsonWriter& json, const std::string& failure) const;

 private:
  using Texts = std::vector<std::string>;

  struct Table {
    std::string name;
    Texts columns;
    std::size_t total = 0;
    std::size_t gained = 0;
    std::vector<Texts> rows;  ///< The first few.
  };

  /// A round, or a stretch of the procedure outside loops.
  struct Moment {
    std::string label;
    bool is_round = false;
    runtime::Seconds time{};
    std::size_t rows = 0;
    std::vector<Table> tables;
  };

  Moment* moment_of(const runtime::Rounds& rounds);
  void add(const runtime::Shown& shown);
  [[nodiscard]] Texts texts_of(runtime::Row row) const;

  const runtime::Prefixes& prefixes_;
  const runtime::Watchdog& watchdog_;
  std::vector<Moment> moments_;
  bool is_cut_short_ = false;
  std::map<std::string, runtime::RowSet> last_rows_;
  std::set<std::string> nodes_;
  std::vector<Texts> edges_;
};

}  // namespace sparqal::api
