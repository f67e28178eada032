// Where a round needs a table's old rows while it writes the new ones, two graphs take turns:
//
//     DO ( x_before <- x;  x <- Q(x_before) )   ==>   DO ( SWAP x, x_before;  x <- Q(x_before) )
//
// Safe because nothing reads `x` between the swap and its assignment.

#include <fmt/core.h>

#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {

void alternate_graphs(Algebra& algebra, SparqlContext& context) {
  take_snapshots(algebra.body, Snapshot::Swap);
  each<Statement>(algebra.body, [&](const Statement& statement) {
    if (const auto* swap = as<Swap>(statement)) {
      context.changed(statement.span, fmt::format("`{}` takes turns with `{}`, and is not copied",
                                                  swap->first, swap->second));
    }
  });
}

}  // namespace sparqal::emit
