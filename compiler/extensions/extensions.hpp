// What SPARQAL adds inside a query. Each is rewritten to plain assignments and loops, which
// `--emit procedure` shows. Their files say how.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

class Expansion;

/// Runs the rewritings below in order. Needs the columns, and leaves them resolved.
void expand_extensions(Block& block, const Options& options);

void expand_path_search(Query& query, Expansion& expansion);
/// Gives each ARRAY with no order of its own that of the sub-select that it aggregates.
void adopt_order(Query& query, Expansion& expansion);
void expand_unnest(Query& query, Expansion& expansion);
void expand_cube(Query& query, Expansion& expansion);
void expand_windows(Query& query, Expansion& expansion);
/// ARRAY, and GROUP_CONCAT with an ORDER BY.
void expand_ordered_aggregates(Query& query, Expansion& expansion);
/// LENGTH, GET and CONTAINS.
void expand_array_functions(Block& block);
void expand_mappings(Block& block, Strategy strategy);

}  // namespace sparqal
