#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void adapt(Algebra& algebra, SparqlContext& context) {
  const Target& target = context.sparql.target;
  const Strategy strategy = context.sparql.strategy;
  if (target.work_arounds.empty() && !contains<Call>(algebra.body, is_added_function)) return;
  const Target local = embedded::target();
  const Shapes shapes(algebra.body, context.assumed);
  each<Statement>(algebra.body, [&](Statement& statement) {
    const Assign* assign = as<Assign>(statement);
    const Return* result = as<Return>(statement);
    const bool is_inward = (assign != nullptr && assign->route == Assign::Route::Inward) ||
                           (result != nullptr && result->is_remote);
    if (result != nullptr && result->keeps_order) return;
    // The target is the store that has the data.
    const Target& store = strategy == Strategy::Remote && !is_inward ? local : target;
    const bool tables_are_values = strategy != Strategy::Updates;
    const bool is_fetched =
        is<Return, Watch>(statement) || (assign != nullptr && tables_are_values);
    const Span span = is<Loop>(statement) ? as<Loop>(statement)->until_span : statement.span;
    each_own_query(statement, [&](Query& query) {
      if (is<Watch>(statement) && tables_are_values) return;
      if (store.work_arounds.empty() && !contains<Call>(query, is_added_function)) return;
      const bool is_repeatable = is_deterministic(query, shapes);
      Adaptation adaptation{query, shapes, span, is_fetched, tables_are_values, context};
      spell_in_sparql(adaptation, store.mathematics);
      for (const WorkAround& work_around : store.work_arounds) work_around.apply(adaptation);
      spell_mathematics(adaptation, store.mathematics);
      query.is_repeatable = is_repeatable;
    });
  });
}

}  // namespace sparqal::emit
