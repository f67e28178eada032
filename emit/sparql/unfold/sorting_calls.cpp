#include "emit/sparql/unfold/sorting_calls.hpp"

#include <cctype>

#include "compiler/expand/operators.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal::emit {
namespace {

Expression sorting_call(const std::string& name, std::vector<Expression> arguments = {}) {
  return {Call{Call::Kind::Custom, std::string(kSortingNamespace) + name, std::move(arguments)}};
}

Expression order_call(const std::vector<SortKey>& order) {
  std::vector<Expression> keys;
  keys.reserve(order.size());
  for (const SortKey& key : order)
    keys.push_back(key.descending ? sorting_call("desc", {key.value}) : key.value);
  return sorting_call("order-by", std::move(keys));
}

Expression edge_call(const Window::Edge& edge) {
  if (edge.direction == 0) return sorting_call("current-row");
  if (!edge.distance) return sorting_call("unbounded");
  return sorting_call(edge.direction < 0 ? "preceding" : "following", {{*edge.distance}});
}

Expression value_of_row(const Aggregate& function) {
  std::vector<Expression> fields;
  for (std::size_t i = 0; i < function.fields.size(); ++i)
    fields.insert(fields.end(), {{string_literal(function.fields[i])}, function.arguments[i]});
  const Expression value = fields.empty() ? function.arguments[0] : sorting_call("object", fields);
  return function.distinct ? sorting_call("distinct", {value}) : value;
}

/// `ROW_NUMBER` is `sort:row-number`. The least value is a `SAMPLE` that is the same each time.
Expression function_call(const Aggregate& function) {
  std::string name = function.name == "SAMPLE" ? "MIN" : function.name;
  for (char& c : name) c = c == '_' ? '-' : static_cast<char>(std::tolower(c));
  std::vector<Expression> arguments;
  if (!function.arguments.empty()) arguments.push_back(value_of_row(function));
  if (function.name == "GROUP_CONCAT")
    arguments.push_back({string_literal(function.separator.value_or(" "))});
  if (!function.order_by.empty()) arguments.push_back(order_call(function.order_by));
  return sorting_call(name, std::move(arguments));
}

}  // namespace

Expression sorted_window(const Window& window, const Columns& row) {
  Aggregate function = window.function;
  if (is_list(function) && function.order_by.empty() && !lists_in_window_order(window)) {
    for (const Expression& element : function.arguments) function.order_by.push_back({element});
  }
  std::vector<Expression> parts{function_call(function)};
  if (!window.partition.empty()) parts.push_back(sorting_call("partition-by", window.partition));
  if (!window.order_by.empty()) parts.push_back(order_call(window.order_by));

  const bool has_frame = !is_ranking(function) && !is_whole_partition(window);
  const bool is_default =
      !window.counts_rows && window.first == Window::Edge{-1} && window.last == Window::Edge{};
  if (has_frame && !is_default) {
    parts.push_back(sorting_call(window.counts_rows ? "rows" : "range",
                                 {edge_call(window.first), edge_call(window.last)}));
  }
  if (function.name == "ROW_NUMBER" || (has_frame && window.counts_rows) ||
      lists_in_window_order(window)) {
    std::vector<Expression> cells;
    for (const std::string& column : row) cells.push_back({variable(column)});
    parts.push_back(sorting_call("ties-by", std::move(cells)));
  }
  return sorting_call("over", std::move(parts));
}

Expression sorted_aggregate(const Aggregate& aggregate) {
  return {Aggregate{"SAMPLE", {function_call(aggregate)}}};
}

}  // namespace sparqal::emit
