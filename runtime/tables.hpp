// The tables that the runner holds, and sends back as VALUES.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

#include "runtime/plan/plan.hpp"

namespace sparqal::runtime {

class Tables {
 public:
  void set(const std::string& name, Table table) {
    tables_[name] = std::make_shared<const Table>(std::move(table));
  }
  void copy(const std::string& from, const std::string& to) { tables_[to] = find(from); }
  [[nodiscard]] const Table& get(const std::string& name) const { return *find(name); }

  /// Whether two tables have the same set of rows.
  [[nodiscard]] bool same(const std::string& first, const std::string& second) const;

  /// Removes from a table the rows that it has had at an earlier call.
  void keep_only_new(const std::string& name);

  /// The query, with rows in its holes.
  [[nodiscard]] std::string fill(const QueryText& query) const;

 private:
  [[nodiscard]] std::shared_ptr<const Table> find(const std::string& name) const;

  std::map<std::string, std::shared_ptr<const Table>> tables_;
  std::map<std::string, std::shared_ptr<std::set<Row>>> seen_;
};

/// A cell as it is sent back to a store. Refuses one that could be taken for more than a term.
std::string checked_term(const Cell& cell);

}  // namespace sparqal::runtime
