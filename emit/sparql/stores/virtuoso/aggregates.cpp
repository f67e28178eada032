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

// Now and then, SUM or AVG with DISTINCT adds a value that is not there. So the distinct values
// become rows of their own, which the other aggregates skip.
void sum_distinct_rows(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    const std::vector<Aggregate*> aggregates = aggregates_of(query);
    const Term row = variable(adaptation.names.fresh("_row"));
    std::vector<Group> branches{group_of(query.where, Bind{{integer(1)}, row})};
    for (Aggregate* total : aggregates) {
      if (!total->distinct || (total->name != "SUM" && total->name != "AVG")) continue;
      Query values = select_distinct(group_variables(query), query.where);
      values.projection.push_back({variable(adaptation.names.fresh("value")), total->arguments[0]});
      total->arguments = {{values.projection.back().target}};
      total->distinct = false;
      branches.push_back(group_of(std::move(values)));
    }
    if (branches.size() == 1) return;
    for (Aggregate* total : aggregates) {
      if (total->arguments.empty() ||
          (is<Term>(total->arguments[0]) && variable_name(total->arguments[0]) == nullptr))
        total->arguments = {total->arguments.empty() ? Expression{row}
                                                     : built_in("IF", built_in("BOUND", row),
                                                                total->arguments[0], no_value())};
    }
    query.where = union_of(std::move(branches));
  });
}

}  // namespace sparqal::emit::virtuoso
