// How the rows of a pattern change when the tables that it reads do, operator by operator.
//
// A loop assigns a table once a round, and evaluates each query once a round. So between two
// evaluations of a query, each table that it reads has had exactly one change.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// A set of the two below.
using Sides = unsigned;
inline constexpr Sides kGains = 1U;
inline constexpr Sides kLosses = 2U;
inline constexpr Sides kBothSides = kGains | kLosses;

/// The tables that tell of a table's latest change. A name is empty if there is no such table.
struct Change {
  Sides sides = kBothSides;
  std::string gained;  ///< All rows that it gained, and only rows that it has.
  std::string lost;    ///< All rows that it lost.
  std::string keys;    ///< The `key` of each row that it gained or lost.
  Columns key;
};

/// Of each table that the loop assigns.
using Changes = std::map<std::string, Change>;

template <class Root>
bool reads_changing(const Root& root, const Changes& changes) {
  return contains<Read>(root, [&](const Read& read) { return changes.contains(read.table); });
}

/// Patterns that together have all rows that the pattern gained, and only rows that it has. There
/// are none such if it may gain by any other way than a join with a table's gains.
///
///     A ⋈ B     ==>     gained(A) ⋈ B,  A ⋈ gained(B)
std::optional<std::vector<Group>> gains_of(const Group& pattern, const Changes& changes,
                                           const Shapes& shapes);

/// Patterns that together have the `wanted` variables of each row that the pattern gained or lost,
/// and perhaps of others. One that does not bind a variable says that it may have any value.
///
///     A MINUS B, losses     ==>     lost(A),  gained(B)
///     GROUP BY ?k of A      ==>     the ?k of gained(A) and of lost(A)
std::vector<Group> touched_in(const Group& pattern, const Names& wanted, Sides sides,
                              const Changes& changes, const Shapes& shapes);

/// A join that has the `wanted` variables of each row of the pattern, and perhaps of others.
Group envelope_of(const Group& pattern, const Names& wanted, const Shapes& shapes);

inline bool may_change(const Group& pattern, Sides sides, const Changes& changes,
                       const Shapes& shapes) {
  return !touched_in(pattern, {}, sides, changes, shapes).empty();
}

/// Whether `gains_of` has all rows of the pattern in the first round.
bool starts_whole(const Group& pattern, const std::function<bool(const Read&)>& is_whole);

/// Whether each row of the pattern comes from rows of the table by joins alone, so that more rows
/// in the table only ever add to it. The table is not in OPTIONAL, MINUS, EXISTS or an aggregate.
bool is_positive_in(const Group& pattern, const std::string& table);

}  // namespace sparqal
