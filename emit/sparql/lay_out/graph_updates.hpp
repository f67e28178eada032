// Where the source assigns graphs, what an update writes may have to be found first. It cannot
// replace a graph that it reads, and sending a change twice must do no harm:
//
//     g <- Q(g)     ==>     g_next <- Q(g);  SWAP g, g_next
#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal::emit {

/// A swap needs the runner. Without `may_swap`, the triples are copied.
void prepare_graph_updates(Block& block, bool may_swap);

}  // namespace sparqal::emit
