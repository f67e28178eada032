// One run's writes to a store: its namespace, its prologue, and what it must clean up.
#pragma once

#include "runtime/plan/plan.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

class Session {
 public:
  Session(const Plan& plan, Store& store, const Watchdog& watchdog, std::string scratch_namespace);

  /// What each request starts with. It changes with each swap.
  [[nodiscard]] const std::string& prologue() const { return prologue_; }

  std::optional<std::size_t> update(const Update& update);
  void insert(const Insert& insert, const SharedRows& rows);
  void swap(const Swap& swap);

  /// Whether the user's graph of this name has any triple.
  bool has_triples(const std::string& graph);

  /// The IRI that a prefixed name of the plan stands for now.
  [[nodiscard]] std::string scratch_iri(const std::string& name) const;

  /// The scratch graphs that have triples, by the name that the plan has for them now.
  std::map<std::string, std::string> scratch_graphs(const Watchdog& watchdog);

  /// Throws unless the store has shown all along what this run wrote. It would not if it had been
  /// restarted, or if queries and updates went to different datasets.
  void verify_writes();

  /// Drops the scratch graphs, if any update was sent.
  void clean_up(const Watchdog& watchdog, bool spares_ready_graphs);

  [[nodiscard]] bool has_written() const { return has_written_; }

 private:
  [[nodiscard]] std::string witness() const;

  const Plan& plan_;
  Store& store_;
  const Watchdog& watchdog_;
  std::string namespace_;
  Prefixes scratch_;
  std::string prologue_;
  bool has_tried_to_write_ = false;
  bool has_written_ = false;
};

}  // namespace sparqal::runtime
