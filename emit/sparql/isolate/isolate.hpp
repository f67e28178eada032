// No query of the procedure sees scratch data, of this run or of another.
#pragma once

#include "compiler/options.hpp"

namespace sparqal {

/// Filters scratch graphs out of `GRAPH ?g`, and scratch predicates out of a default graph that may
/// be the union of all graphs. A path that no filter can guard is refused: at once if the default
/// graph is a union, and by a test at run time if that is not known. Applies `--default-graph`.
void hide_scratch(Block& block, const Options& options);

/// Whether a scratch graph gets triples that no filter can tell from the data.
bool writes_users_predicates(const Block& block);

}  // namespace sparqal
