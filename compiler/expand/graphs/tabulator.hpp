// The work of `graphs_to_tables`. clauses.cpp has the part for WITH RECURSIVE.
#pragma once

#include "compiler/analysis/changes.hpp"
#include "compiler/expand/graphs/clause_order.hpp"
#include "compiler/expand/graphs/graph_reader.hpp"

namespace sparqal {

class Tabulator {
 public:
  explicit Tabulator(const Block& block)
      : tables_(block), names_(taken_names(block)), reader_(tables_, names_) {}

  /// Clauses of WITH RECURSIVE that stand together may read each other.
  Block convert(Block block);

 private:
  /// A clause without its base, which is the branches that read no graph of its cycle.
  struct Rule {
    std::string table;
    Query body;
    std::vector<Group> steps;
    Span span;
  };

  void convert(Statement& statement, Block& before);
  static NameSupply taken_names(const Block& block);
  /// What is known of a pattern's variables, whatever the other tables hold.
  [[nodiscard]] Shape known_of(const Group& pattern) const;
  static bool is_minting(const Query& construct);
  /// The rows of the template's triples. With `stores`, the solutions are found once for them all.
  std::vector<Group> instances(const std::string& table, Query construct, Group solutions,
                               bool stores, Block& before);
  [[nodiscard]] Group rows_of(const std::string& table, const std::string& like) const;
  [[nodiscard]] Query set_of(const std::string& table, std::vector<Group> parts,
                             const Dataset& dataset = {}) const;
  void convert(Assign& assign, Block& before);

  // WITH RECURSIVE
  void convert(Cycle& cycle, Block& block);
  Rule assign_base(Clause& clause, const Names& own, Block& block);
  void add_to(const Rule& rule, std::vector<Group> gains, Block& round) const;
  /// Each clause sees what those before it have gained in this round, which leads to the same
  /// fixpoint sooner.
  void step_in_turn(const std::vector<Rule>& rules, Block& round);
  /// Where rounds are counted, each clause sees only the round before, so their order is of no
  /// account. Where a template makes new nodes, a solution must meet it once: in the round after
  /// the last of its triples arrived.
  void step_together(std::vector<Rule>& rules, Block& before, Block& round);
  /// One table that stays the same in a round only if the graphs of all the rules do.
  Read all_rows(const std::vector<Rule>& rules, Block& before, Block& round);
  std::vector<Group> instances_of_each(const std::string& table, const Query& body,
                                       const std::vector<Group>& branches, bool stores,
                                       Block& before);
  /// Leaves the step the solutions that have a triple which its graph gained last.
  static void keep_to_gains(Group& step, const Changes& last);

  GraphTables tables_;
  NameSupply names_;
  GraphReader reader_;
  Span span_;
};

}  // namespace sparqal
