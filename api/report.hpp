// What `--report` adds to the page: the time and the rows of each round.
#pragma once

#include <set>

#include "api/settings.hpp"
#include "runtime/events.hpp"
#include "runtime/rows/row_set.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::cli {

class Report {
 public:
  Report(const runtime::Prefixes& prefixes, const runtime::Watchdog& watchdog)
      : prefixes_(prefixes), watchdog_(watchdog) {}

  void add(const runtime::RequestDone& request);
  void add(const runtime::Shown& shown);

  /// Asks the store how the nodes in the loops' variables are linked, if they are few.
  void find_edges(const PlanSettings& flags, runtime::Store& store);

  /// `failure` is why the run ended early, or empty.
  [[nodiscard]] std::string json(const std::string& failure) const;

 private:
  /// A round, or a stretch of the procedure outside loops.
  struct Moment {
    std::string label;
    bool is_round = false;
    runtime::Seconds time{};
    std::size_t rows = 0;
    std::vector<std::string> tables;  ///< In JSON.
  };

  Moment* moment_of(const runtime::Rounds& rounds);
  [[nodiscard]] std::string json_of(runtime::Row row) const;

  const runtime::Prefixes& prefixes_;
  const runtime::Watchdog& watchdog_;
  std::vector<Moment> moments_;
  bool is_cut_short_ = false;
  std::map<std::string, runtime::RowSet> last_rows_;
  std::set<std::string> nodes_;
  std::vector<std::string> edges_;  ///< In JSON.
};

}  // namespace sparqal::cli
