// SPARQL's joins as SQL's. An unbound cell joins with anything, which no hash join can do, so each
// of these needs a column on which equality is enough.
#pragma once

#include "emit/spark/sql/buckets.hpp"

namespace sparqal::emit::spark {

/// How the cells that both sides have must agree.
struct Agreement {
  std::vector<Cell> equalities;
  /// Of the variables that one side may leave unbound.
  std::map<std::string, Cell> doubts;

  /// Whether Spark would have to try each pair of rows, to find the few that agree.
  [[nodiscard]] bool needs_all_pairs() const { return equalities.empty() && !doubts.empty(); }
  [[nodiscard]] std::vector<Cell> tests() const;
};

Agreement agreement_of(const Rows& left, const Rows& right);

/// The cells of a pair of rows that agree.
Cells merged_cells(const Rows& left, const Rows& right);

/// Seals the rows unless they can stand after `JOIN`, with their conditions after `ON`.
void make_operand(Builder& builder, Rows& rows, bool is_inner);

enum class Join { Inner, Left, Semi, Anti };

/// `left` is settled, and `right` is an operand.
void attach(Buckets& buckets, Rows& left, Join kind, Rows right, std::vector<Cell> tests);

}  // namespace sparqal::emit::spark
