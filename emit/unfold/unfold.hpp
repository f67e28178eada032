// Windows, ordered aggregates and PATHS as joins and loops, for any back end that lacks one of
// them.
#pragma once

#include "compiler/expand/expansion.hpp"

namespace sparqal::emit {

/// What keeps the operators from quadratic time on a store that does not sort.
struct Splitting {
  /// A partition with more rows is not joined with itself.
  std::uint64_t most_joined = 0;
  /// The store finds a row by one of its columns, and only then compares the others.
  bool looks_up_one_column = false;
};

void unfold_path_search(Query& query, Expansion& expansion, std::optional<Splitting> splitting);
void join_windows(Query& query, Expansion& expansion, std::optional<Splitting> splitting);
/// ARRAY, and GROUP_CONCAT with an ORDER BY.
void join_ordered_aggregates(Query& query, Expansion& expansion,
                             std::optional<Splitting> splitting);

}  // namespace sparqal::emit
