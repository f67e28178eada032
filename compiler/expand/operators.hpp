// Windows, ordered aggregates and PATHS stay in the tree. These steps refuse the ones that have no
// meaning, and leave the others in the one form that back ends take.
#pragma once

#include "compiler/expand/expansion.hpp"
#include "compiler/syntax/vocabulary/functions.hpp"

namespace sparqal {

/// Fixes the fields of an edge, and sorts by length if only some paths are wanted.
void prepare_path_search(Query& query, Expansion& expansion);

/// Gives each ARRAY with no order of its own that of the sub-select that it aggregates.
void adopt_order(Query& query, Expansion& expansion);

/// Makes the rows of the WHERE clause those that the query's windows see.
void prepare_windows(Query& query, Expansion& expansion);

/// Refuses an ordered aggregate that has no meaning, or none at its place.
void check_ordered(const Aggregate& aggregate, const Expansion& expansion);
/// Checks each ordered aggregate of a query, and tells whether it has any.
bool check_all_ordered(Query& query, const Expansion& expansion);

// What an operator means, for every back end.

inline constexpr const char* kRangeNeedsNumbers =
    "a `RANGE` with a distance needs numbers in `ORDER BY`";

inline std::string blank_element_refusal(const Aggregate& list) {
  return "a blank node cannot be an element of `" + list.name + "`, because it has no text";
}

inline bool is_ranking(const Aggregate& function) {
  return find_function(function.name)->role == Function::Role::Ranking;
}

inline bool is_list(const Aggregate& function) {
  return function.name == "ARRAY" || function.name == "GROUP_CONCAT";
}

/// Whether the window has no order, and a frame that leaves no row out.
inline bool is_whole_partition(const Window& window) {
  return window.order_by.empty() && window.first == Window::Edge{-1} &&
         (!window.counts_rows || window.last == Window::Edge{1});
}

/// Whether the function is a list whose elements stand as the window sorts their rows.
inline bool lists_in_window_order(const Window& window) {
  const Aggregate& function = window.function;
  return is_list(function) && function.order_by.empty() && !function.distinct &&
         !is_whole_partition(window);
}

}  // namespace sparqal
