// A look-up for each row is costly, so duplicates go before it and not after:
//
//     SELECT DISTINCT ?b { QVALUES(x) ?a :p ?b FILTER NOT EXISTS { ?b :q 1 } }
//         ==>     SELECT ?b { { SELECT DISTINCT ?b { QVALUES(x) ?a :p ?b } }
//                             FILTER NOT EXISTS { ?b :q 1 } }
//
// Safe if the filter is deterministic and sees no variable of the pattern but the selected ones.

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

bool remove_duplicates_first(Query& query, const Shapes& shapes, const StoreTraits& store) {
  if (!query.distinct || !is_row_wise(query) || !query.order_by.empty() ||
      contains<Expression>(query.projection) || !contains<Read>(query.where)) {
    return false;
  }
  const Columns columns = columns_of(query);
  const Columns scope = in_scope(query.where);
  const auto is_hidden = [&](const std::string& name) {
    return has(scope, name) && !has(columns, name);
  };
  Group pattern;
  Group probes;
  for (const Element& element : query.where.elements) {
    const bool may_wait = is<Filter>(element) && contains<Exists>(element) &&
                          is_deterministic(Group{{element}}, shapes) &&
                          std::ranges::none_of(mentioned(element), is_hidden);
    (may_wait ? probes : pattern).elements.push_back(element);
  }
  if (probes.elements.empty()) return false;
  const Shape rows = shapes.of(select(columns, pattern));
  const auto may_be_string = [&](const std::string& name) { return !rows[name].is(~kString); };
  if (rows.is_set() || (store.loses_merged_strings && contains<Union>(pattern) &&
                        std::ranges::any_of(columns, may_be_string)))
    return false;
  probes.elements.insert(probes.elements.begin(), {select_distinct(columns, std::move(pattern))});
  query.where = std::move(probes);
  query.distinct = false;
  return true;
}

}  // namespace

void put_distinct_first(Algebra& algebra, SparqlContext& context) {
  const Shapes shapes(algebra.body);
  each<Statement>(algebra.body, [&](Statement& statement) {
    Assign* assign = as<Assign>(statement);
    if (assign != nullptr && remove_duplicates_first(assign->query, shapes, context.sparql.store()))
      context.changed(statement.span, "duplicates are removed before each row is looked up");
  });
}

}  // namespace sparqal::emit
