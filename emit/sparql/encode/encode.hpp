// Tables to triples: each SELECT that is assigned becomes a CONSTRUCT, and each QVALUES a GRAPH.
#pragma once

#include "compiler/algebra.hpp"

namespace sparqal {

/// Needs a layout for each table.
Block encode(Algebra algebra);

}  // namespace sparqal
