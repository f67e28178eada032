// What a run adds to the page: the time, the steps and the rows of each round, and a picture.
#pragma once

#include <set>

#include "api/report/node_values.hpp"
#include "api/report/picture.hpp"
#include "runtime/events.hpp"

namespace sparqal::api {

class Report {
 public:
  Report(const runtime::Prefixes& prefixes, const runtime::Watchdog& watchdog)
      : prefixes_(prefixes), watchdog_(watchdog), values_(watchdog) {}

  void add(const runtime::Event& event);

  void add(const runtime::Answer& answer);

  /// `failure` is why the run ended early, or empty. If it did not, the store may be asked about
  /// the picture's nodes. A picture that cannot be had is left out, with a warning.
  void end(const std::string& failure, const Scene& scene, const runtime::Listener& listener);

  [[nodiscard]] bool has_ended() const { return failure_.has_value(); }

  void write(runtime::JsonWriter& json) const;

 private:
  using Texts = std::vector<std::string>;

  struct Table {
    std::string name;
    Texts columns;
    std::size_t total = 0;
    std::size_t gained = 0;
    std::size_t lost = 0;
    std::vector<Texts> rows;  ///< The first few.
  };

  /// A round, or a stretch of the procedure outside loops.
  struct Moment {
    std::string label;
    bool is_round = false;
    runtime::Seconds time{};
    std::set<std::size_t> plan_lines;
    std::vector<Table> tables;
  };

  /// A variable as it was last shown.
  struct Latest {
    runtime::SharedRows rows;
    std::size_t moment = 0;
    bool is_in_loop = false;
  };

  Moment* moment_of(const runtime::Rounds& rounds);
  void add(const runtime::Shown& shown);
  [[nodiscard]] Texts texts_of(runtime::Row row) const;
  [[nodiscard]] Table compare(const std::string& name, const runtime::Rows& rows,
                              const runtime::Rows* before) const;

  const runtime::Prefixes& prefixes_;
  const runtime::Watchdog& watchdog_;
  std::vector<Moment> moments_;
  bool is_cut_short_ = false;
  std::optional<std::string> failure_;
  std::map<std::string, Latest> latest_;
  std::optional<Table> answer_;
  NodeValues values_;
  Picture picture_;
};

}  // namespace sparqal::api
