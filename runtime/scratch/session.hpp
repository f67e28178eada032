// One run's writes to a store: its namespace, its prologue, and what it must clean up.
#pragma once

#include "runtime/events.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/questions/flaws.hpp"
#include "runtime/scratch/parts.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

class Session {
 public:
  Session(const Plan& plan, Store& store, const Watchdog& watchdog, std::string scratch_namespace);

  /// What each request starts with. It changes with each swap.
  [[nodiscard]] const std::string& prologue() const { return prologue_; }

  /// Asks a shared store the questions, in one update and one query. It comes before any other
  /// update, and none may follow if the store lacks named graphs.
  std::vector<Flaw> examine(const Needs& needs);

  std::optional<std::size_t> update(const Update& update);
  std::size_t insert(const Insert& insert, const SharedRows& rows);
  void swap(const Swap& swap);

  // These two take a scratch graph by its name in the plan.
  void drop(const std::string& name);
  SharedRows triples_of(const std::string& name);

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
  /// For when that has failed.
  [[nodiscard]] Warned warning_of_leftovers(const RunError& failure) const;

 private:
  /// What the run may have left in a shared store. To Blazegraph in triples mode, dropping any
  /// graph is dropping all data, so nothing is dropped before the store has shown that it has
  /// graphs.
  enum class Traces { None, Questions, QuestionsInDefaultGraph, Graphs };

  /// Tells whether the store took the update.
  bool retract_questions();
  [[nodiscard]] std::string witness() const;

  const Plan& plan_;
  Store& store_;
  const Watchdog& watchdog_;
  std::string namespace_;
  PartedUpdates updates_{store_, watchdog_};
  Prefixes scratch_;
  std::string prologue_;
  Traces traces_ = Traces::None;
};

}  // namespace sparqal::runtime
