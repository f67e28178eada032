// The solution variables of the values strategy, which the runner holds.
#pragma once

#include <map>
#include <memory>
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

  /// The query, with rows in its holes.
  [[nodiscard]] std::string fill(const QueryText& query) const;

 private:
  [[nodiscard]] std::shared_ptr<const Table> find(const std::string& name) const;

  std::map<std::string, std::shared_ptr<const Table>> tables_;
};

}  // namespace sparqal::runtime
