// A graph has no order, so the final query must sort again. Where a sort key is no column, the rows
// are first stored with their keys:
//
//     LET x = (SELECT ?a { P } ORDER BY ?b LIMIT 3);  RETURN(x);
//         ==>     LET x_sorted = (SELECT ?a (?b AS ?key) { P } ORDER BY ?key LIMIT 3);
//                 SELECT ?a { QVALUES(x_sorted) } ORDER BY ?key

#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// Adds a column for each sort key that is none, and sorts by it. Tells whether there was one.
bool select_sort_keys(Query& query) {
  const Columns columns = columns_of(query);
  NameSupply names(mentioned(query));
  for (SortKey& key : query.order_by) {
    const std::string* name = variable_name(key.value);
    if (name != nullptr && has(columns, *name)) continue;
    const Term column = variable(names.fresh("key"));
    query.projection.push_back({column, std::exchange(key.value, {column})});
  }
  return query.projection.size() > columns.size();
}

/// A column of a grouped query can mention only its keys. Where a sort key mentions more, as a
/// pattern of EXISTS does, a query around the grouping does the sorting.
void sort_outside_grouping(Query& query) {
  if (!is_grouped(query)) return;
  Query grouped = query;
  Query outer = select(columns_of(query), {});
  outer.order_by = std::exchange(grouped.order_by, {});
  for (const std::string& key : group_variables(query)) {
    if (!has(columns_of(grouped), key)) grouped.projection.push_back({variable(key)});
  }
  NameSupply names(mentioned(query));
  walk<Expression>(outer.order_by, [&](Expression& part) {
    // A function of the store's own may be an aggregate.
    const Call* call = as<Call>(part);
    if (!is<Aggregate>(part) && (call == nullptr || !is_foreign(*call))) return !is<Exists>(part);
    const Term column = variable(names.fresh("aggregate"));
    grouped.projection.push_back({column, std::exchange(part, {column})});
    return false;
  });
  const Columns visible = columns_of(grouped);
  if (std::ranges::all_of(mentioned(outer.order_by),
                          [&](const auto& name) { return has(visible, name); }))
    return;

  outer.distinct = std::exchange(grouped.distinct, false);
  outer.limit = std::exchange(grouped.limit, std::nullopt);
  outer.offset = std::exchange(grouped.offset, std::nullopt);
  outer.dataset = std::exchange(grouped.dataset, {});
  outer.where = group_of(std::move(grouped));
  query = std::move(outer);
}

}  // namespace

Assign* returned_assignment(Block& block) {
  const Read* returned = sole<Read>(as<Return>(block.back())->query.where);
  Assign* last = nullptr;
  each<Assign>(block, [&](Assign& assign) {
    if (returned != nullptr && assign.table == returned->table) last = &assign;
  });
  return last;
}

void keep_returned_order(Block& block) {
  Return& result = *as<Return>(block.back());
  if (!std::exchange(result.keeps_order, false)) return;
  Assign* last = returned_assignment(block);
  const std::string returned = last->table;

  Query sorted = last->query;
  sort_outside_grouping(sorted);
  const Columns columns = columns_of(sorted);
  if (!select_sort_keys(sorted)) {
    result.query.order_by = sorted.order_by;
    return;
  }

  const std::string table = table_names(block).fresh(returned + "_sorted");
  Query rows = select(columns, group_of(read(table, columns_of(sorted))));
  rows.order_by = sorted.order_by;
  // The keys would tell duplicates apart, so DISTINCT and all that follows it must come after.
  if (sorted.distinct) {
    rows.distinct = std::exchange(sorted.distinct, false);
    rows.limit = std::exchange(sorted.limit, std::nullopt);
    rows.offset = std::exchange(sorted.offset, std::nullopt);
  }
  result.query = rows;
  last->query = rows;
  each_block(block, [&](Block& statements) {
    const auto at = std::ranges::find(statements, last, [](Statement& s) { return as<Assign>(s); });
    if (last == nullptr || at == statements.end()) return;
    last = nullptr;
    statements.insert(at, {Assign{table, sorted}, at->span});
  });
}

}  // namespace sparqal
