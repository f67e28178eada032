#include "compiler/analysis/effects.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void adapt(Algebra& algebra, SparqlContext& context) {
  const Target& target = context.sparql.target;
  const Strategy strategy = context.sparql.strategy;
  if (target.work_arounds.empty()) return;
  const Shapes shapes(algebra.body, context.assumed);
  each<Statement>(algebra.body, [&](Statement& statement) {
    const Assign* assign = as<Assign>(statement);
    const Return* result = as<Return>(statement);
    const bool is_inward = (assign != nullptr && assign->route == Assign::Route::Inward) ||
                           (result != nullptr && result->is_remote);
    // The target is the store that has the data.
    if ((strategy == Strategy::Remote && !is_inward) || (result != nullptr && result->keeps_order))
      return;
    const bool tables_are_values = strategy != Strategy::Updates;
    const bool is_fetched =
        is<Return, Watch>(statement) || (assign != nullptr && tables_are_values);
    const Span span = is<Loop>(statement) ? as<Loop>(statement)->until_span : statement.span;
    each_own_query(statement, [&](Query& query) {
      if (is<Watch>(statement) && tables_are_values) return;
      const bool is_repeatable = is_deterministic(query, shapes);
      Adaptation adaptation{query, shapes, span, is_fetched, tables_are_values, context};
      for (const WorkAround& work_around : target.work_arounds) work_around.apply(adaptation);
      query.is_repeatable = is_repeatable;
    });
  });
}

}  // namespace sparqal::emit
