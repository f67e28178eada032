// Virtuoso's departures in aggregates.

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// The aggregates of the query itself, and not of its sub-selects.
std::vector<Aggregate*> aggregates_of(Query& select) {
  std::vector<Aggregate*> found;
  const auto collect = [&](Expression& expression) {
    if (is<Aggregate>(expression)) found.push_back(as<Aggregate>(expression));
    return is<Call>(expression);
  };
  walk<Expression>(select.projection, collect);
  walk<Expression>(select.having, collect);
  walk<Expression>(select.order_by, collect);
  return found;
}

}  // namespace

// Aggregates skip a missing value, as in SQL. In SPARQL it leaves the group with none.
void fail_on_missing_values(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* total = as<Aggregate>(expression);
    if (total == nullptr || !Names{"SUM", "AVG", "MIN", "MAX"}.contains(total->name)) return;
    if (value_of(total->arguments[0], known).is_bound()) return;
    expression =
        built_in("IF", operation("=", Aggregate{"COUNT"}, Aggregate{"COUNT", total->arguments}),
                 expression, no_value());
  });
}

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

// Now and then, AVG with DISTINCT adds a value that is not there. So does SUM beside a COUNT.
void sum_distinct_rows(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    const std::vector<Aggregate*> aggregates = aggregates_of(query);
    const auto sum = std::ranges::find_if(aggregates, [&](const Aggregate* one) {
      return one->distinct && (one->name == "AVG" || (one->name == "SUM" && aggregates.size() > 1));
    });
    if (sum == aggregates.end()) return;
    const std::vector<Expression> summed = (*sum)->arguments;
    const auto takes_same_values = [&](const Aggregate* other) {
      return other->arguments == summed &&
             (other->distinct || other->name == "MIN" || other->name == "MAX");
    };
    const auto is_computed = [](const GroupKey& key) {
      return variable_name(key.value) == nullptr;
    };
    if (!std::ranges::all_of(aggregates, takes_same_values) ||
        std::ranges::any_of(query.group_by, is_computed)) {
      return adaptation.warn((*sum)->span, "Virtuoso may get this `DISTINCT` aggregate wrong",
                             "compute it in a sub-select of its own");
    }
    const Term value = variable(adaptation.names.fresh("value"));
    Query rows = select_distinct(group_variables(query), std::move(query.where));
    rows.projection.push_back({value, summed[0]});
    query.where = group_of(std::move(rows));
    for (Aggregate* aggregate : aggregates) {
      aggregate->arguments = {{value}};
      aggregate->distinct = false;
    }
  });
}

}  // namespace sparqal::emit::virtuoso
