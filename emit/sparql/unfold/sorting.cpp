// The embedded store sorts, so there a window or an ordered aggregate is one call:
//
//     SELECT (SUM(?x) OVER (ORDER BY ?at) AS ?t) { P }
//         ==>     LET windows = (SELECT (sort:over(sort:sum(?x), ...) AS ?window) { P });
//                 SELECT (?window AS ?t) { QVALUES(windows) }
//
// Data that has no answer is refused by tests on that table, as it is where joins do the work.

#include "compiler/syntax/vocabulary/sorting.hpp"

#include "compiler/expand/operators.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "emit/sparql/unfold/sorting_calls.hpp"
#include "emit/sparql/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

/// A query on its way to a table, and the rows of it that must not be there.
class CheckedTable {
 public:
  CheckedTable(Query query, Expansion& expansion)
      : query_(std::move(query)), expansion_(expansion) {}

  /// The column that has this value.
  Term select(const char* stem, Expression value) {
    const auto same = std::ranges::find(query_.projection, value, &Selection::value);
    if (same != query_.projection.end()) return same->target;
    query_.projection.push_back({expansion_.fresh(stem), std::move(value)});
    return query_.projection.back().target;
  }

  void keep(const Columns& columns) {
    const Query kept = sparqal::select(columns, {});
    query_.projection.insert(query_.projection.begin(), kept.projection.begin(),
                             kept.projection.end());
  }

  void refuse_if(const char* stem, Expression test, std::string message) {
    refusals_.emplace_back(select(stem, std::move(test)), std::move(message));
  }

  Read store(const char* stem) && {
    Read rows = expansion_.let(stem, std::move(query_));
    for (const auto& [column, message] : refusals_)
      expansion_.refuse_if(group_of(rows, Filter{{column}}), message);
    return rows;
  }

 private:
  Query query_;
  Expansion& expansion_;
  std::vector<std::pair<Term, std::string>> refusals_;
};

/// The aggregate that tells whether a list would have a blank node among its elements.
Aggregate any_blank_node(const Aggregate& list) {
  std::vector<Expression> tests;
  tests.reserve(list.arguments.size());
  for (const Expression& element : list.arguments) tests.push_back(built_in("isBlank", element));
  return {"MAX", {built_in("COALESCE", all_of(std::move(tests), "||"), boolean(false))}};
}

/// No value where the key has none. NaN is no number here, since it is at no distance from one.
Expression is_no_number(const Expression& key) {
  return operation("!", operation("&&", built_in("isNumeric", key), operation("=", key, key)));
}

Term select_window(Window window, const Columns& row, CheckedTable& table, Expansion& expansion) {
  const Aggregate function = window.function;
  Term value = table.select("window", sorted_window(window, row));
  if (!is_ranking(function) && !window.counts_rows &&
      (window.first.distance || window.last.distance)) {
    table.refuse_if("is_no_number", is_no_number(window.order_by[0].value), kRangeNeedsNumbers);
  }
  if (is_ordered(function) || lists_in_window_order(window)) {
    check_ordered(function, expansion);
    window.function = any_blank_node(function);
    table.refuse_if("has_blank", sorted_window(window, row), blank_element_refusal(function));
  }
  return value;
}

}  // namespace

void sort_windows(Query& query, Expansion& expansion) {
  bool has_any = false;
  each_in_modifiers<Window>(query, [&](const Expression& window) {
    has_any = has_any || as<Window>(window)->condition.empty();
  });
  if (has_any) {
    const Group pattern = std::exchange(query.where, {});
    const Columns row = used_by(query, pattern);
    CheckedTable table(select({}, pattern), expansion);
    each_in_modifiers<Window>(query, [&](Expression& expression) {
      const Window& window = *as<Window>(expression);
      if (window.condition.empty()) expression = {select_window(window, row, table, expansion)};
    });
    table.keep(used_by(query, pattern));
    append(query.where, std::move(table).store("windows"));
  }
  // A condition has no order to sort by.
  join_windows(query, expansion, std::nullopt);
}

void sort_ordered_aggregates(Query& query, Expansion& expansion) {
  if (!check_all_ordered(query, expansion)) return;

  Query grouped = lift_aggregates(query, expansion.names());
  std::vector<Aggregate> lists;
  for (Selection& column : grouped.projection) {
    const Aggregate* aggregate = column.value ? as<Aggregate>(*column.value) : nullptr;
    if (aggregate != nullptr && is_ordered(*aggregate))
      column.value = sorted_aggregate(lists.emplace_back(*aggregate));
  }
  CheckedTable table(std::move(grouped), expansion);
  for (const Aggregate& list : lists)
    table.refuse_if("has_blank", {any_blank_node(list)}, blank_element_refusal(list));
  query.where.elements.insert(query.where.elements.begin(), {std::move(table).store("grouped")});
}

}  // namespace sparqal::emit
