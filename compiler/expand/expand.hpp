// What SPARQAL adds inside a query. Each is rewritten to plain assignments and loops, which
// `--emit procedure` shows. Their files say how.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

class Expansion;

/// The name by which `--no-pass` has joins do what the embedded store would do by sorting.
inline constexpr std::string_view kSortingPass = "sorting";

/// Runs the rewritings below in order. Needs the columns, and leaves them resolved. With
/// `may_sort`, the queries are for a store that has the sorting extension.
void expand_extensions(Block& block, const Options& options, bool may_sort);

/// A source may call the sorting extension, as printed algebra does, but only in the same places.
void check_sorting_calls(const Block& block);

void expand_path_search(Query& query, Expansion& expansion);
/// Gives each ARRAY with no order of its own that of the sub-select that it aggregates.
void adopt_order(Query& query, Expansion& expansion);
void expand_unnest(Query& query, Expansion& expansion);
void expand_cube(Query& query, Expansion& expansion);
void expand_windows(Query& query, Expansion& expansion);
/// ARRAY, and GROUP_CONCAT with an ORDER BY.
void expand_ordered_aggregates(Query& query, Expansion& expansion);
/// These two take the place of the two above, where the store sorts.
void sort_windows(Query& query, Expansion& expansion);
void sort_ordered_aggregates(Query& query, Expansion& expansion);
/// LENGTH, GET and CONTAINS.
void expand_array_functions(Block& block);
void expand_mappings(Block& block, Strategy strategy);

}  // namespace sparqal
