#include "emit/sparql/lay_out/general_layouts.hpp"
#include "emit/sparql/lay_out/graph_updates.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/lay_out/watches.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void lay_out(Algebra& algebra, SparqlContext& context) {
  Block& block = algebra.body;
  if (context.sparql.strategy == Strategy::Values) {
    take_snapshots(block, Snapshot::InRunner);
  } else {
    take_snapshots(block, Snapshot::Copy);
    if (has_tables(block)) {
      context.layouts.merge(
          general_layouts(block, Shapes(block, context.assumed), context.sparql.store()));
    } else {
      prepare_graph_updates(block, context.options.optimise && contains<Loop>(block));
    }
    if (context.sparql.counts_rows) count_rows(block);
  }
  watch_states(algebra);
}

}  // namespace sparqal::emit
