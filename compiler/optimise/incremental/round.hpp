// What the rewritings of one loop's assignments share.
#pragma once

#include "compiler/analysis/changes.hpp"
#include "compiler/optimise/incremental/accumulating_loop.hpp"

namespace sparqal {

/// What takes the place of one assignment.
struct Rewriting {
  std::vector<Assign> before;  ///< Before the loop.
  std::vector<Assign> round;
  /// Has no rows after a round that left the table's set of rows as it was.
  std::optional<Group> difference;
  std::vector<std::string> notes;
};

struct Round {
  Shapes& shapes;
  const Context& context;
  NameSupply& tables;
  Changes changes;
  /// The tables whose gains are all their rows in the first round, for readers up to this place.
  std::map<std::string, std::size_t> whole_until;
  std::string first;  ///< A table with one row in the first round, and none afterwards.
  Names added;        ///< The tables that the source does not have.

  /// A new table, which will have rows like those of the query.
  std::string add_table(const std::string& stem, const Query& like);

  /// The pattern in the first round, and no rows afterwards.
  [[nodiscard]] Group in_first_round(Group pattern) const;

  /// The distinct keys of the rows that the pattern may have gained or lost, of all its rows in the
  /// first round if it may gain, and of `more`. Nothing if a change may touch any key.
  [[nodiscard]] std::optional<Query> touched_keys(const Group& pattern, const Columns& key,
                                                  Sides sides, std::vector<Group> more = {}) const;
};

/// The joins of the pattern with each branch of those of its unions that pass the test, unless that
/// makes too many. A store can start a plain join from its small side, which it cannot a union.
std::vector<Group> spread_unions(const Group& pattern,
                                 const std::function<bool(const Union&)>& test);

/// `table <- no rows`
Assign emptied(const std::string& table, const Columns& columns);

// A table that only gains: growing.cpp.
Rewriting rewrite_growth(const AccumulatingLoop& growing, const Site& site, Round& round);
/// The rows that the query adds to all those of the table, if that is what it does.
std::optional<Query> appended_rows(const Assign& assign, const Shapes& shapes);
Rewriting rewrite_append(const Query& rows, const Site& site, Round& round, Assumptions& needed);

}  // namespace sparqal
