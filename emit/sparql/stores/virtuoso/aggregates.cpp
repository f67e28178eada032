// Virtuoso's departures in aggregates.

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
// SUM and AVG of no rows are unbound.
void sum_nothing_to_zero(Adaptation& adaptation) {
  each<Query>(adaptation.query, [](Query& select) {
    if (!select.group_by.empty()) return;
    const auto rewrite = [](Expression& expression) {
      const Aggregate* sum = as<Aggregate>(expression);
      if (sum == nullptr || (sum->name != "SUM" && sum->name != "AVG"))
        return !is<Exists>(expression);
      expression = built_in("COALESCE", expression, integer(0));
      return false;
    };
    walk<Expression>(select.projection, rewrite);
    walk<Expression>(select.having, rewrite);
  });
}

// Each branch of a UNION is grouped into one table, which may lose rows when a literal key follows
// IRIs. With a COALESCE in an aggregate, the UNION is grouped as a whole.
void group_unions_whole(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    if (query.group_by.empty() || !contains<Union>(query.where)) return;
    const Variables known = adaptation.shapes.of(query.where).variables;
    const auto is_resource = [&](const GroupKey& key) {
      return value_of(key.value, known).is(kResource);
    };
    if (std::ranges::all_of(query.group_by, is_resource)) return;
    for (Aggregate* aggregate : aggregates_of(query)) {
      if (Names{"COUNT", "MIN", "MAX"}.contains(aggregate->name) && !aggregate->arguments.empty()) {
        aggregate->arguments[0] = built_in("COALESCE", aggregate->arguments[0]);
        return;
      }
    }
  });
}

}  // namespace sparqal::emit::virtuoso
