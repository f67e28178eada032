#include "emit/sparql/lay_out/graph_updates.hpp"

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/graphs.hpp"

namespace sparqal::emit {

void prepare_graph_updates(Block& block, bool may_swap) {
  NameSupply names = table_names(block);
  insert_before_each(block, [&](Statement& statement, Block& before) {
    Assign* assign = as<Assign>(statement);
    if (assign == nullptr) return;
    const std::string table = assign->table;
    const bool reads_itself =
        contains<Term>(*assign, [&](const Term& term) { return term == scratch(table); });
    if (assign->mode == Assign::Mode::Add && !reads_itself) {
      assign->is_idempotent =
          !mints_nodes(assign->query) && is_deterministic(assign->query, Shapes({}));
      return;
    }
    if (assign->mode == Assign::Mode::Replace && !reads_itself) return;
    const std::string next = names.fresh(table + "_next");
    before.push_back(
        {Assign{next, std::exchange(assign->query, copy_of_graph(scratch(next)))}, statement.span});
    if (may_swap && assign->mode == Assign::Mode::Replace) statement.node = Swap{table, next};
  });
}

}  // namespace sparqal::emit
