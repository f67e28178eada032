// GROUP BY, and the cells that aggregates read.

#include <fmt/format.h>

#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/operators.hpp"
#include "emit/spark/queries/folds.hpp"
#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

/// A GROUP_CONCAT has no order of its own, but people count on that of a sub-select under it.
std::vector<SortKey> order_below(const Group& pattern) {
  if (const Group* nested = sole<Group>(pattern)) return order_below(*nested);
  const Query* below = sole<Query>(pattern);
  if (below == nullptr || contains<Aggregate>(below->order_by) ||
      contains<Window>(below->order_by) ||
      !std::ranges::includes(names_in_scope(pattern), mentioned(below->order_by))) {
    return {};
  }
  return below->order_by;
}

/// All variables of a row as one value, for `COUNT(DISTINCT *)`.
Cell whole_row(const Rows& rows) {
  std::vector<std::string> cells{"TRUE"};
  for (const auto& [name, cell] : rows.cells) {
    if (is_variable(name) && cell.type != Type::None) cells.push_back(as_key(cell).sql);
  }
  return cell_of(Type::Term, kBound, fmt::format("struct({})", fmt::join(cells, ", ")));
}

}  // namespace

/// The keys in the order of windows and lists, in which equal values tie.
SortCells Translator::ranked_cells(Rows& rows, const std::vector<SortKey>& keys,
                                   const Frame& frame) {
  SortCells order;
  for (const SortKey& key : keys) {
    Cell value = evaluate(rows, key.value, frame);
    if (value.type == Type::Term) value = support_call("rank", {value}, Type::Term, value.kinds);
    bind(rows, order.emplace_back(builder_.fresh("key"), key.descending).first, value);
  }
  return order;
}

/// A list has the `order` if that is not empty, and else that of its own keys and elements.
Inputs Translator::inputs_of(Rows& rows, const Aggregate& function, const Columns& partition,
                             const SortCells& order, const Frame& frame) {
  Inputs inputs{builder_.fresh("value")};
  if (function.arguments.empty()) {
    bind(rows, inputs.value, function.distinct ? whole_row(rows) : constant(boolean(true)));
    return inputs;
  }
  std::vector<SortKey> parts;
  for (const Expression& argument : function.arguments)
    parts.push_back({{variable(name_of(rows, argument, "value", frame))}});
  const auto name_of_part = [&](std::size_t i) { return *variable_name(parts[i].value); };
  if (!is_list(function)) {
    Cell value = rows[name_of_part(0)];
    if (function.name != "COUNT" && function.name != "SAMPLE")
      value = as_number(value, around_.setting);
    if (value.type == Type::None ||
        (needs_column(function, value) && (value.type == Type::Boolean || function.distinct)))
      value = converted(value, Type::Term);
    rows.cells[inputs.value] = value;
    return inputs;
  }

  std::vector<Expression> blanks;
  std::map<std::string, Term> fields;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if ((rows[name_of_part(i)].kinds & kBlank) != 0)
      blanks.push_back(built_in("isBlank", parts[i].value));
    if (!function.fields.empty()) fields[function.fields[i]] = variable(name_of_part(i));
  }
  if (!blanks.empty() && (is_ordered(function) || !order.empty()))
    refuse_if(rows, all_of(blanks, "||"), blank_element_refusal(function));
  const Expression element = function.name != "ARRAY" ? parts[0].value
                             : fields.empty()         ? element_of(parts[0].value)
                                                      : element_of_object(fields);
  bind(rows, inputs.value,
       support_call("text", {evaluate(rows, element, frame)}, Type::Term, kString | kUnbound));

  SortCells places = order;
  if (places.empty()) {
    std::vector<SortKey> keys = function.order_by;
    keys.insert(keys.end(), parts.begin(), parts.end());
    places = ranked_cells(rows, keys, frame);
    std::ranges::move(sort_cells(rows, parts, frame), std::back_inserter(places));
  }
  inputs.position =
      numbered(rows, function.distinct ? "DENSE_RANK" : "ROW_NUMBER", partition, places);
  return inputs;
}

/// Groups the rows, and puts a cell in the place of each aggregate of the query.
void Translator::aggregate(Rows& rows, Query& query, const Frame& frame) {
  builder_.settle(rows);
  Columns keys = keys_of(rows);
  for (const GroupKey& key : query.group_by) {
    if (key.alias) bind(rows, key.alias->text, evaluate(rows, key.value, frame));
    keys.push_back(key.alias ? key.alias->text : name_of(rows, key.value, "key", frame));
    rows.cells[keys.back()] = as_key(rows[keys.back()]);
  }
  std::vector<std::tuple<Aggregate, Inputs, std::string>> folds;
  Columns columns = keys;
  each_in_modifiers<Aggregate>(query, [&](Expression& expression) {
    const Aggregate function = *as<Aggregate>(expression);
    auto same = std::ranges::find_if(
        folds, [&](const auto& fold) { return std::get<0>(fold) == function; });
    if (same == folds.end()) {
      const bool adopts_order =
          function.name == "GROUP_CONCAT" && function.order_by.empty() && !function.distinct;
      const SortCells order =
          adopts_order ? sort_cells(rows, order_below(query.where), frame) : SortCells{};
      const Inputs inputs = inputs_of(rows, function, keys, order, frame);
      if (needs_column(function, rows[inputs.value])) columns.push_back(inputs.value);
      same = folds.emplace(folds.end(), function, inputs, builder_.fresh("aggregate"));
    }
    expression = {variable(std::get<2>(*same))};
  });
  builder_.need_columns(rows, columns);

  Cells cells;
  std::vector<std::string> groups;
  for (const std::string& name : keys) {
    const Cell& key = cells[name] = rows[name];
    if (key.type != Type::None && !has(groups, key.sql)) groups.push_back(key.sql);
  }
  for (const auto& [function, inputs, name] : folds)
    cells[name] =
        as_allowed(folded(function, {rows[inputs.value], rows[inputs.position], "", keys.empty()}),
                   around_.setting);
  if (groups.empty() && !keys.empty())
    rows.having.push_back(truth("COUNT(*) > 0", Binding::Comparison));
  rows.cells = std::move(cells);
  rows.groups = std::move(groups);
  if (!query.group_by.empty() || !frame.seed) return;

  // With no GROUP BY, there is a group even where a row of the seed has no match.
  const std::string mark = builder_.fresh("found");
  rows.cells[mark] = constant(boolean(true));
  make_operand(builder_, rows, false);
  Rows all = builder_.scan(*frame.seed);
  attach(buckets(), all, Join::Left, rows, agreement_of(all, rows).tests());
  for (const auto& [function, inputs, name] : folds) {
    all.cells[name] = chosen({all[name], of_no_rows(function, false)}, [&](const auto& parts) {
      return fmt::format("IF({}, {}, {})", all[mark].sql, parts[0], parts[1]);
    });
  }
  rows = std::move(all);
}

}  // namespace sparqal::emit::spark
