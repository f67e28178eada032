// The tables that the runner holds, and sends back as VALUES.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "runtime/plan/plan.hpp"
#include "runtime/rows/row_set.hpp"

namespace sparqal::runtime {

class Tables {
 public:
  explicit Tables(const Watchdog& watchdog) : watchdog_(watchdog) {}

  void set(const std::string& name, const SharedRows& rows) {
    tables_[name] = as_table(rows, watchdog_);
  }
  void copy(const std::string& from, const std::string& to) { tables_[to] = get(from); }
  [[nodiscard]] SharedTable get(const std::string& name) const;

  /// Whether two tables have the same set of rows.
  [[nodiscard]] bool same(const std::string& first, const std::string& second) const;

  /// Removes from a table the rows that it has had at an earlier call.
  void keep_only_new(const std::string& name);

 private:
  const Watchdog& watchdog_;
  std::map<std::string, SharedTable> tables_;
  std::map<std::pair<std::string, Columns>, std::shared_ptr<RowSet>> seen_;
};

/// A label names a blank node only within one answer, so a table that is used again may have none.
void refuse_blank_node(const Cell& cell, const std::string& table, const std::string& column);

}  // namespace sparqal::runtime
