// The rows of a window, and what every way of computing it asks of a pair of them.
#pragma once

#include "emit/unfold/sort_order.hpp"

namespace sparqal::emit {

struct Members {
  Read table;
  Term id;
  Columns partition;
  std::vector<Comparable> keys;
  /// The names for a row's place in its partition. Rows that tie share a rank, but no position.
  Term rank;
  Term position;
};

/// The second row of a pair, whose `?x` is `?other_x`.
class OtherRow {
 public:
  explicit OtherRow(Expansion& expansion) : expansion_(expansion) {}

  /// The rows of the table. Only the columns `shared` keep their names, and so are joined on.
  Query of(const Read& table, const Columns& shared);

  /// Gives the column its other name, if it has none yet.
  Term name(const Term& own);

  [[nodiscard]] Term operator()(const Term& own) const { return variable(names_.at(own.text)); }
  [[nodiscard]] const Renaming& names() const { return names_; }

 private:
  Expansion& expansion_;
  Renaming names_;
};

/// `SELECT keys values WHERE where GROUP BY keys`
Query for_each(const std::vector<Term>& keys, Group where, const std::vector<Selection>& values);

/// Assigns a query from `for_each`, so that no pass moves it into a reader: in a join, Virtuoso
/// would group the rows anew for each row of the other side.
Read store_groups(const std::string& stem, Query groups, Expansion& expansion);

/// The id, rank and position of each row, among the other rows that it is paired with.
Query count_places(const Members& members, Group pairs, const OtherRow& other,
                   Expansion& expansion);

/// That the other row is on the right side of one edge of the frame.
struct FrameTest {
  Expression holds;
  bool is_of_start = false;
};

/// One for each edge that is not UNBOUNDED.
std::vector<FrameTest> frame_tests(const Window& window, const Members& members,
                                   const OtherRow& other);

/// Whether the frame is a RANGE with a distance.
inline bool measures_distance(const Window& window) {
  return !window.counts_rows && (window.first.distance || window.last.distance);
}

}  // namespace sparqal::emit
