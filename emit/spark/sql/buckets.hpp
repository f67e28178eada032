// The pass `buckets`. A table that a loop joins is stored in sorted buckets, by the columns of that
// join, as the data is by its subjects. Spark then neither shuffles nor sorts it to read it.
//
//     DO ( ... QVALUES(new) ?u :edge ?v ... )
// ==>
//     job.bucket_by({"edge_by_o": ["o"], "new": ["v"]})
//     job.let("edge_by_o", "SELECT * FROM edge")
//
// Buckets never change an answer.
#pragma once

#include "emit/spark/sql/rows.hpp"

namespace sparqal::emit::spark {

class Buckets {
 public:
  /// A view has buckets by `s`. If `copy` is not empty, it may name one that has them by `o`.
  void add_view(const std::string& view, const std::string& copy) { views_[view] = copy; }

  /// Notes the columns by which each side is joined, unless an earlier join has moved its rows. It
  /// may let a side read a copy.
  void note_join(Rows& left, Rows& right);

  /// The Python that must come before the noted joins, which are then forgotten.
  std::string take_preamble();

  /// Whether the joins at hand run in every round.
  bool is_noting = false;

 private:
  void note(Rows& side, const std::string& table, const Columns& columns);

  std::map<std::string, std::string> views_;
  std::map<std::string, std::string> copied_views_;
  /// For each table, how many joins are by these columns.
  std::map<std::string, std::map<Columns, int>> joins_;
};

}  // namespace sparqal::emit::spark
