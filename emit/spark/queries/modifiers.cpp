// A query after its pattern: grouping, windows, the selected columns, DISTINCT, order and slice.

#include <fmt/format.h>

#include <limits>

#include "compiler/diagnostic.hpp"
#include "compiler/expand/expansion.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

std::string order_text(const Rows& rows, const SortCells& order) {
  std::vector<std::string> keys;
  for (const auto& [name, is_descending] : order) {
    if (rows[name].type != Type::None)
      keys.push_back(rows[name].sql + (is_descending ? " DESC" : ""));
  }
  return keys.empty() ? "" : fmt::format("ORDER BY {}", fmt::join(keys, ", "));
}

Columns names_in(const SortCells& order, Columns others = {}) {
  for (const auto& key : order) others.push_back(key.first);
  return others;
}

/// The frame of a sub-select, which sees only those variables of the row that it selects.
Frame inside(const Query& query, Frame frame) {
  std::erase_if(frame.given, [&](const std::string& name) {
    return !has(query.projection, Selection{variable(name)});
  });
  return frame;
}

}  // namespace

std::string window_text(const Rows& rows, const Columns& partition, const SortCells& order) {
  std::vector<std::string> keys;
  for (const std::string& name : partition) {
    if (rows[name].type != Type::None) keys.push_back(rows[name].sql);
  }
  const std::string sorted = order_text(rows, order);
  return (keys.empty() ? "" : fmt::format("PARTITION BY {} ", fmt::join(keys, ", "))) +
         (sorted.empty() ? "ORDER BY TRUE" : sorted);
}

SortCells Translator::sort_cells(Rows& rows, const std::vector<SortKey>& keys, const Frame& frame) {
  SortCells order;
  for (const SortKey& key : keys) {
    Cell value = evaluate(rows, key.value, frame);
    if (value.type == Type::None || value.binding == Binding::Constant) continue;
    if (value.type == Type::Term) value = cell_of(Type::Term, value.kinds, order_key(value));
    bind(rows, order.emplace_back(builder_.fresh("key"), key.descending).first, value);
  }
  return order;
}

/// Gives each row its ROW_NUMBER or a rank, as a new cell.
std::string Translator::numbered(Rows& rows, const char* function, const Columns& partition,
                                 const SortCells& order) {
  builder_.need_columns(rows, names_in(order, partition));
  std::string name = builder_.fresh("number");
  rows.cells[name] =
      cell_of(Type::Integer, kOtherNumber,
              fmt::format("BIGINT({}() OVER ({}))", function, window_text(rows, partition, order)));
  rows.cost += kComputeOnce;
  builder_.seal(rows, "numbered");
  return name;
}

void Translator::slice(Rows& rows, const Query& query, const SortCells& order, bool keeps_order) {
  const std::uint64_t offset = query.offset ? count_of(*query.offset) : 0;
  const std::uint64_t limit = query.limit ? count_of(*query.limit) : 0;
  constexpr auto kMost = static_cast<std::uint64_t>(std::numeric_limits<std::int32_t>::max());
  if (offset > kMost || limit > kMost - offset) {
    throw SourceError(Fault::Unsupported,
                      (query.limit ? query.limit : query.offset).value_or(Term{}).span,
                      fmt::format("Spark takes no `LIMIT` and `OFFSET` beyond row {}", kMost),
                      "leave the limit out");
  }
  if (query.is_sliced() && !keys_of(rows).empty()) {
    const std::string name = numbered(rows, "ROW_NUMBER", keys_of(rows), order);
    const std::string number = rows[name].sql;
    rows.conditions.push_back(
        truth(query.limit ? fmt::format("{} BETWEEN {} AND {}", number, offset + 1, offset + limit)
                          : fmt::format("{} > {}", number, offset),
              Binding::And));
    return;
  }
  if (!query.is_sliced() && (!keeps_order || order.empty())) return;
  if (!order.empty() || !rows.ending.empty()) builder_.need_columns(rows, names_in(order));
  std::vector<std::string> clauses;
  if (!order.empty()) clauses.push_back(order_text(rows, order));
  if (query.limit) clauses.push_back(fmt::format("LIMIT {}", limit));
  if (offset > 0) clauses.push_back(fmt::format("OFFSET {}", offset));
  rows.ending = fmt::format("{}", fmt::join(clauses, " "));
}

Rows Translator::select(Query query, const Frame& frame_outside, bool keeps_order) {
  const Frame frame = inside(query, frame_outside);
  if (!query.is_sliced() && !keeps_order) query.order_by.clear();
  const Group pattern = std::exchange(query.where, {});
  const Columns row = used_by(query, pattern);
  Rows rows = group(pattern, frame);
  rows.cells.erase("#row");
  if (rows.is_distinct || !rows.ending.empty() || !rows.windows.empty())
    builder_.seal(rows, "selected");

  if (is_grouped(query)) {
    query.where = pattern;
    aggregate(rows, query, frame);
  }
  for (const Expression& condition : query.having) filter(rows, condition, frame);
  if (query.values) join(rows, listed(*query.values));
  each_in_modifiers<Window>(query, [&](Expression& expression) {
    expression = {variable(window(rows, *as<Window>(expression), row))};
  });
  Columns columns;
  for (const auto& [target, value] : query.projection) {
    columns.push_back(target.text);
    if (value) bind(rows, target.text, evaluate(rows, *value, frame));
  }

  const auto is_selected = [&](const std::string& name) { return has(columns, name); };
  const bool sorts_by_columns = std::ranges::all_of(mentioned(query.order_by), is_selected);
  if (query.distinct && sorts_by_columns)
    rows = builder_.distinct(builder_.projected(std::move(rows), columns));
  const SortCells order = sort_cells(rows, query.order_by, frame);
  if (query.distinct && !sorts_by_columns) {
    // Of equal rows, the one that sorts first stays.
    for (const std::string& name : columns) rows.cells[name] = as_key(rows[name]);
    Columns all = keys_of(rows);
    all.insert(all.end(), columns.begin(), columns.end());
    const std::string name = numbered(rows, "ROW_NUMBER", all, order);
    rows.conditions.push_back(truth(rows[name].sql + " = 1", Binding::Comparison));
  }
  slice(rows, query, order, keeps_order);
  return builder_.projected(std::move(rows), columns);
}

std::string Translator::test(Query query) {
  Rows rows = select(std::move(query));
  builder_.settle(rows);
  return has_rows_call(rows);
}

}  // namespace sparqal::emit::spark
