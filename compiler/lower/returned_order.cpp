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

void insert_before(const Assign* place, const Assign& added, Block& block) {
  each_block(block, [&](Block& statements) {
    const auto at =
        std::ranges::find(statements, place, [](Statement& s) { return as<Assign>(s); });
    if (place == nullptr || at == statements.end()) return;
    place = nullptr;
    statements.insert(at, {added, at->span});
  });
}

/// Where any of several assignments may be the last, each stores its rows with keys of its own.
/// Those of the others are unbound, so the result sorts by all of them.
void keep_order_of_any(Block& block) {
  const std::vector<Assign*> last = returned_assignments(block);
  if (std::ranges::all_of(last, [](const Assign* one) { return one->query.order_by.empty(); }))
    return;
  const std::string table = table_names(block).fresh(last[0]->table + "_sorted");
  NameSupply names(mentioned(block));
  Query rows = select(columns_of(as<Return>(block.back())->query), {});
  for (std::size_t i = 0; i < last.size(); ++i) {
    // Each insertion moves statements.
    Assign* assign = returned_assignments(block)[i];
    Query sorted = assign->query;
    sort_outside_grouping(sorted);
    const Columns columns = columns_of(sorted);
    for (SortKey& key : sorted.order_by) {
      if (sorted.distinct && !std::ranges::all_of(mentioned(key), [&](const auto& name) {
            return has(columns, name);
          })) {
        throw SourceError(
            Fault::Unsupported, sorted.span,
            "under `IF`, the order of a returned `SELECT DISTINCT` must be by its columns",
            "select what it sorts by, or sort in the final query");
      }
      const Term column = variable(names.fresh("key"));
      sorted.projection.push_back({column, std::exchange(key.value, {column})});
      rows.order_by.push_back(key);
    }
    assign->query = copy_of(table, columns);
    insert_before(assign, {table, sorted}, block);
  }
  Columns stored = columns_of(rows);
  for (const SortKey& key : rows.order_by) stored.push_back(*variable_name(key.value));
  rows.where = group_of(read(table, stored));
  as<Return>(block.back())->query = std::move(rows);
}

}  // namespace

std::vector<Assign*> returned_assignments(Block& block) {
  const Read* returned = sole<Read>(as<Return>(block.back())->query.where);
  const std::vector<Use> uses = trace_flow(block);
  return std::ranges::find(uses, returned, &Use::read)->from;
}

void keep_returned_order(Block& block) {
  Return& result = *as<Return>(block.back());
  if (!std::exchange(result.keeps_order, false)) return;
  const std::vector<Assign*> candidates = returned_assignments(block);
  if (candidates.size() > 1) return keep_order_of_any(block);
  Assign* last = candidates[0];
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
  insert_before(last, {table, sorted}, block);
}

}  // namespace sparqal
