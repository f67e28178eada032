// One run's dealings with a store: its namespace, its prologue, and what it must clean up.
#pragma once

#include <string>

#include "runtime/plan/plan.hpp"
#include "runtime/store.hpp"
#include "runtime/tables.hpp"

namespace sparqal::runtime {

class Session {
 public:
  Session(const Plan& plan, Store& store, const Patience& patience, std::string scratch_namespace);

  void update(const Update& update);
  bool holds(const Test& test);
  Table select(const Select& select);
  Answer query(const QueryText& query, Form form);
  void swap(const Swap& swap);

  /// Throws unless the store has shown all along what this run wrote. It would not if it had been
  /// restarted, or if queries and updates went to different datasets.
  void verify_writes();

  /// Drops the scratch graphs, if any update was sent.
  void clean_up(const Patience& patience);

  [[nodiscard]] bool has_written() const { return has_written_; }
  [[nodiscard]] bool has_tried_to_write() const { return has_tried_to_write_; }
  Tables& tables() { return tables_; }

 private:
  void write_prologue();
  Table select_in_pages(const Select& select, std::size_t page_size);
  [[nodiscard]] std::string witness() const;

  const Plan& plan_;
  Store& store_;
  const Patience& patience_;
  std::string namespace_;
  Prefixes scratch_;
  std::string prologue_;
  Tables tables_;
  bool has_tried_to_write_ = false;
  bool has_written_ = false;
};

}  // namespace sparqal::runtime
