// Windows with an order or a frame are Spark's own. Those with a condition have been made joins.

#include <fmt/format.h>

#include <limits>

#include "compiler/expand/operators.hpp"
#include "emit/spark/queries/folds.hpp"
#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

using Spelling = std::function<std::string(const Term&)>;

double offset_of(const Window::Edge& edge) {
  if (!edge.distance) return edge.direction * std::numeric_limits<double>::max();
  return edge.direction * std::strtod(edge.distance->text.c_str(), nullptr);
}

std::string frame_text(const Window& window, const Spelling& distance) {
  const auto edge_text = [&](const Window::Edge& edge) -> std::string {
    if (edge.direction == 0) return "CURRENT ROW";
    return (edge.distance ? distance(*edge.distance) : "UNBOUNDED") +
           (edge.direction < 0 ? " PRECEDING" : " FOLLOWING");
  };
  return fmt::format("{} BETWEEN {} AND {}", window.counts_rows ? "ROWS" : "RANGE",
                     edge_text(window.first), edge_text(window.last));
}

std::string rows_distance(const Term& count) {
  constexpr double kMostRows = 1U << 30U;
  return fmt::format("{:.0f}", std::min(std::strtod(count.text.c_str(), nullptr), kMostRows));
}

/// Spark computes a frame anew for each row unless it starts at the first. So one that runs to the
/// last row is turned around.
void turn_to_start(Window& window, SortCells& order) {
  if (window.last != Window::Edge{1} || window.first == Window::Edge{-1}) return;
  window.last = {-window.first.direction, window.first.distance};
  window.first = {-1};
  for (auto& key : order) key.second = !key.second;
}

/// ` OVER name`, for a window that this adds to the rows.
std::string over(Rows& rows, const std::string& definition) {
  const std::string name = fmt::format("w{}", rows.windows.size() + 1);
  rows.windows.push_back(fmt::format("{} AS ({})", name, definition));
  return " OVER " + name;
}

Cell fold_over(const Rows& rows, const Window& window, const Inputs& inputs,
               const std::string& over) {
  return folded(window.function, {rows[inputs.value], rows[inputs.position], over});
}

}  // namespace

/// Ties fall as they do on every store: by a digest of the row's texts, and then by its terms.
SortCells Translator::tie_breakers(Rows& rows, const Columns& row) {
  builder_.settle(rows);
  std::vector<std::string> texts{"''"};
  std::vector<SortKey> terms;
  for (const std::string& name : row) {
    texts.push_back(fmt::format("COALESCE(rdf_text(rdf_encode_for_uri(rdf_str({}))), ''), ' '",
                                as_term(rows[name])));
    terms.push_back({{variable(name)}});
  }
  SortCells order{{builder_.fresh("digest"), false}};
  bind(rows, order[0].first,
       cell_of(Type::Term, kString, fmt::format("md5(concat({}))", fmt::join(texts, ", "))));
  std::ranges::move(sort_cells(rows, terms, {}), std::back_inserter(order));
  return order;
}

/// RANGE with a distance. Spark measures in one type, so general terms take decimals or, in a
/// partition that has a double, doubles.
Cell Translator::over_distances(Rows& rows, const Window& window, const Inputs& inputs,
                                const Columns& partition) {
  const std::string key = name_of(rows, window.order_by[0].value, "key", {});
  const Expression number{variable(key)};
  if (rows[key].type != Type::Integer)
    refuse_if(rows,
              operation("!", operation("&&", built_in("isNumeric", number),
                                       operation("=", number, number))),
              kRangeNeedsNumbers);
  const Columns measures{builder_.fresh("exact"), builder_.fresh("near"),
                         builder_.fresh("is_double")};
  const auto has_type = [&](const char* type) {
    return contains<Term>(std::vector{window.first.distance, window.last.distance},
                          [&](const Term& distance) { return distance.qualifier == xsd(type); });
  };
  builder_.settle(rows, {key});
  bind(rows, measures[0], support_call("to_decimal", {rows[key]}, Type::Term, kNumber | kUnbound));
  bind(rows, measures[1], to_double(rows[key]));
  bind(rows, measures[2],
       has_type("double")
           ? constant(boolean(true))
           : support_call("is_double", {rows[key]}, Type::Boolean, kOtherLiteral | kUnbound));
  builder_.seal(rows, "measured");

  const auto measured = [&](const std::string& measure, const Spelling& distance) {
    Window turned = window;
    SortCells order{{measure, window.order_by[0].descending}};
    turn_to_start(turned, order);
    return fold_over(
        rows, window, inputs,
        over(rows, window_text(rows, partition, order) + " " + frame_text(turned, distance)));
  };
  const Cell near = measured(measures[1], double_literal);
  const Cell exact =
      measured(measures[0], [](const Term& distance) { return distance.text + "BD"; });
  const std::string whole = over(rows, window_text(rows, partition, {}));
  // Doubles hold these decimals exactly, and their differences too.
  const std::string is_rounded =
      fmt::format("{0} % 0.0009765625BD <> 0 OR ABS({0}) > 1e12BD", rows[measures[0]].sql);
  return chosen({near, exact}, [&](const auto& parts) {
    return fmt::format(
        "CASE WHEN MAX({0}){1} IS NOT TRUE THEN {2} WHEN {3} THEN raise_error('a `RANGE` mixes "
        "doubles with decimals that they cannot hold') ELSE {4} END",
        rows[measures[2]].sql, whole, parts[1], is_rounded, parts[0]);
  });
}

/// Gives the rows a cell with the window's value, and tells its name.
std::string Translator::window(Rows& rows, const Window& window, const Columns& row) {
  const Aggregate& function = window.function;
  builder_.settle(rows);
  const Columns before = rows.names();
  Columns partition;
  for (const Expression& key : window.partition) {
    const Cell value = as_key(evaluate(rows, key, {}));
    bind(rows, partition.emplace_back(builder_.fresh("partition")), value);
  }
  const bool has_frame = !is_ranking(function) && !is_whole_partition(window);
  SortCells order = ranked_cells(rows, window.order_by, {});
  SortCells total = order;
  if (function.name == "ROW_NUMBER" || (has_frame && window.counts_rows) ||
      lists_in_window_order(window))
    std::ranges::move(tie_breakers(rows, row), std::back_inserter(total));
  if (function.name == "ROW_NUMBER" || (has_frame && window.counts_rows)) order = total;

  Cell value;
  if (is_ranking(function)) {
    const std::string name = numbered(rows, function.name.c_str(), partition, order);
    value = rows[name];
    value.may_be_zero = false;
  } else if (offset_of(window.first) > offset_of(window.last)) {
    value = of_no_rows(function, true);
  } else {
    const Inputs inputs = inputs_of(rows, function, partition,
                                    lists_in_window_order(window) ? total : SortCells{}, {});
    if (has_frame && !window.counts_rows && (window.first.distance || window.last.distance)) {
      value = over_distances(rows, window, inputs, partition);
    } else {
      builder_.seal(rows, "keyed");
      Window turned = window;
      turn_to_start(turned, order);
      const std::string frame = has_frame ? " " + frame_text(turned, rows_distance) : "";
      value =
          fold_over(rows, window, inputs, over(rows, window_text(rows, partition, order) + frame));
    }
  }
  rows = builder_.projected(std::move(rows), before);
  std::string name = builder_.fresh("window");
  rows.cells[name] = as_allowed(value, around_.setting);
  builder_.settle(rows);
  return name;
}

}  // namespace sparqal::emit::spark
