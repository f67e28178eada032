#include "compiler/expand/operators.hpp"

#include <fmt/core.h>

#include "compiler/syntax/rewrite/aggregates.hpp"

namespace sparqal {
namespace {

/// The sub-selects with an ORDER BY that are simply joined in the group.
void find_ordered_selects(Group& group, std::vector<Query*>& found) {
  for (Element& element : group.elements) {
    if (Group* inner = as<Group>(element)) find_ordered_selects(*inner, found);
    if (Query* select = as<Query>(element); select != nullptr && !select->order_by.empty())
      found.push_back(select);
  }
}

/// Whether equal elements have equal keys, as DISTINCT needs.
bool sorts_by_element(const Aggregate& aggregate) {
  Names parts;
  for (const Expression& argument : aggregate.arguments) {
    if (const std::string* name = variable_name(argument)) parts.insert(*name);
  }
  return std::ranges::all_of(aggregate.order_by, [&](const SortKey& key) {
    return has(aggregate.arguments, key.value) || std::ranges::includes(parts, mentioned(key));
  });
}

/// A window may use a column that is selected before it, so those move into the pattern.
void bind_selections(Query& query) {
  Names used;
  each_in_modifiers<Window>(query,
                            [&](const Expression& window) { used.merge(mentioned(window)); });
  const auto is_used = [&](const Selection& column) {
    return column.value && used.contains(column.target.text);
  };
  if (std::ranges::none_of(query.projection, is_used)) return;

  query.where = group_of(std::move(query.where));
  Names late;
  for (Selection& column : query.projection) {
    if (!column.value) continue;
    const auto is_late = [&](const std::string& name) { return late.contains(name); };
    if (!contains<Window>(column) && std::ranges::none_of(mentioned(column.value), is_late)) {
      append(query.where, Bind{std::move(*column.value), column.target});
      column.value.reset();
    } else if (is_used(column)) {
      throw SourceError(
          Fault::BadWindow, column.target.span,
          "this column comes from a window, so no window of the same query can use it",
          "compute the second window in a further query");
    } else {
      late.insert(column.target.text);
    }
  }
}

void need_bound(const Term& node, const Group& pattern, const char* message,
                const char* hint = "") {
  if (has(in_scope(pattern), node.text)) return;
  throw SourceError(Fault::BadPathSearch, node.span, fmt::format(fmt::runtime(message), node.text),
                    hint);
}

}  // namespace

void prepare_path_search(Query& query, Expansion& expansion) {
  PathSearch* search = sole<PathSearch>(query.where);
  if (search == nullptr) return;
  expansion.need_movable("`PATHS`", query.span);
  for (const Term& end : {search->start, search->end}) {
    need_bound(end, search->via, "the pattern after `VIA` does not bind `?{}`",
               "it must match one edge, from the variable of `START` to that of `END`");
  }
  constexpr const char* kUnboundEnd = "the pattern after `?{}` does not bind it";
  if (search->starts) need_bound(search->start, *search->starts, kUnboundEnd);
  if (search->ends) need_bound(search->end, *search->ends, kUnboundEnd);

  search->fields = in_scope(search->via);
  search->length = expansion.fresh("length");
  if (query.is_sliced()) query.order_by = {{{*search->length}}};
}

void prepare_windows(Query& query, Expansion& expansion) {
  if (!has_own<Window>(query)) return;
  each_in_modifiers<Window>(query, [&](const Expression& window) {
    expansion.need_movable("a window", as<Window>(window)->function.span);
  });
  if (is_grouped(query)) {
    Query grouped = lift_aggregates(query, expansion.names());
    query.where.elements.insert(query.where.elements.begin(), {std::move(grouped)});
  }
  bind_selections(query);
}

void adopt_order(Query& query, Expansion& expansion) {
  std::vector<Aggregate*> unordered;
  each_in_modifiers<Aggregate>(query, [&](Expression& expression) {
    Aggregate* aggregate = as<Aggregate>(expression);
    if (aggregate->name == "ARRAY" && aggregate->order_by.empty()) unordered.push_back(aggregate);
  });
  std::vector<Query*> selects;
  find_ordered_selects(query.where, selects);
  if (unordered.empty() || selects.empty()) return;
  if (selects.size() > 1) {
    throw SourceError(Fault::Unsupported, unordered[0]->span,
                      "several sub-selects have an order that this `ARRAY` could take",
                      "write `ARRAY(... ORDER BY ...)`");
  }

  Query& ordered = *selects[0];
  const Columns columns = columns_of(ordered);
  for (SortKey key : ordered.order_by) {
    if (has_aggregate(key.value) || contains<Window>(key) ||
        !std::ranges::all_of(mentioned(key),
                             [&](const auto& name) { return has(columns, name); })) {
      if (ordered.distinct) {
        throw SourceError(
            Fault::Unsupported, ordered.span,
            "this `SELECT DISTINCT` drops the keys that an `ARRAY` takes its order from",
            "select the sort keys too");
      }
      const Term column = expansion.fresh("key");
      ordered.projection.push_back({column, std::exchange(key.value, {column})});
    }
    for (Aggregate* aggregate : unordered) aggregate->order_by.push_back(key);
  }
}

void check_ordered(const Aggregate& aggregate, const Expansion& expansion) {
  expansion.need_movable("an ordered aggregate", aggregate.span);
  if (!aggregate.distinct || sorts_by_element(aggregate)) return;
  throw SourceError(Fault::Unsupported, aggregate.span,
                    "with `DISTINCT`, the order must come from the elements themselves",
                    "group the duplicates in a sub-select first");
}

bool check_all_ordered(Query& query, const Expansion& expansion) {
  bool has_any = false;
  each_in_modifiers<Aggregate>(query, [&](const Expression& expression) {
    if (!is_ordered(*as<Aggregate>(expression))) return;
    check_ordered(*as<Aggregate>(expression), expansion);
    has_any = true;
  });
  return has_any;
}

}  // namespace sparqal
