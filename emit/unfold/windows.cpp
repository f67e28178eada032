// A window is a join of the rows with themselves. Each row first gets an id, so that duplicates
// stay apart:
//
//     SELECT (SUM(?x) OVER (W) AS ?t) { P }
//         ==>     LET rows = (SELECT (id AS ?id) ?x { P });
//                 LET window = (SELECT ?id (SUM(?other_x) AS ?t) { rows, others, W } GROUP BY ?id);
//                 SELECT ?t { QVALUES(rows) OPTIONAL { QVALUES(window) } }
//
// With an order, a first such join counts the rows before each one. Frames compare those counts.
//
// Both joins are quadratic in the size of a partition. Where large partitions are split, they are
// left out here, and pivots.cpp and blocks.cpp add their rows to the tables.

#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/operators.hpp"
#include "emit/unfold/large_partitions.hpp"
#include "emit/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

/// Ties are broken by this. It starts with a digest of the row, so they fall the same way each run.
Expression row_identifier(const Columns& columns) {
  Call text{Call::Kind::BuiltIn, "CONCAT", {{string_literal("")}}};
  for (const std::string& name : columns) {
    text.arguments.push_back(built_in("COALESCE",
                                      built_in("ENCODE_FOR_URI", built_in("STR", variable(name))),
                                      string_literal("")));
    text.arguments.push_back({string_literal(" ")});
  }
  return built_in("CONCAT", built_in("MD5", text), built_in("STRUUID"));
}

/// A whole partition needs no join, a condition has no order, and a list needs all of its rows.
bool can_be_split(const Window& window) {
  const Aggregate& function = window.function;
  if (function.name == "ROW_NUMBER" || function.name == "RANK") return true;
  return window.condition.empty() && !is_whole_partition(window) && !is_list(function) &&
         !(function.distinct && function.arguments.empty());
}

Query with_only(const Columns& columns, Query query) {
  std::erase_if(query.projection,
                [&](const Selection& column) { return !has(columns, column.target.text); });
  return query;
}

/// The tables of one window.
class WindowJoin {
 public:
  WindowJoin(Window window, const Read& rows, Term id, std::optional<Splitting> splitting,
             Expansion& expansion)
      : window_(std::move(window)), expansion_(expansion) {
    if (!can_be_split(window_)) splitting.reset();
    members_.id = std::move(id);
    Group prepared = group_of(rows);
    Columns columns = used_by(
        std::vector<Expression>{{window_.function}, all_of(window_.condition), {members_.id}},
        prepared);
    if (window_.partition.empty()) window_.partition.push_back({integer(1)});
    for (const Expression& key : window_.partition) {
      members_.partition.push_back(expansion_.fresh("partition").text);
      append(prepared, Bind{or_mark(key), variable(members_.partition.back())});
    }
    // A store that joins in the order written must come to the partition first.
    columns.insert(columns.begin(), members_.partition.begin(), members_.partition.end());
    for (const SortKey& key : window_.order_by) {
      const Comparable& sorted = members_.keys.emplace_back(
          make_comparable(key, splitting.has_value(), prepared, expansion_));
      columns.insert(columns.end(), {sorted.kind.text, sorted.value.text});
    }
    members_.table = expansion_.let("members", select(columns, std::move(prepared)));
    if (splitting)
      large_ = find_large_partitions(members_, splitting->most_joined, other_, expansion_);
  }

  /// Joins the window's value to the rows in `where`, and gives it as an expression.
  Expression join_to(Group& where) {
    const std::string name = window_.function.name;
    if (name == "ROW_NUMBER" || name == "RANK") {
      const Term& place = name == "RANK" ? members_.rank : members_.position;
      const Columns columns{members_.id.text, place.text};
      Query by_join = places_by_join();
      const Read places = expansion_.let("places", large_ ? with_only(columns, by_join) : by_join);
      if (large_) {
        Query rest = places_by_pivots(members_, *large_, name == "RANK", expansion_).places;
        expansion_.append_to(places, with_only(columns, std::move(rest)));
      }
      append(where, select(columns, group_of(places)));
      return {place};
    }
    const Term value = expansion_.fresh("window");
    const Term has_rows = expansion_.fresh("has_rows");
    Query values = !window_.condition.empty()    ? over_condition(value)
                   : is_whole_partition(window_) ? over_partition(value)
                                                 : over_frame(value);
    if (!window_.condition.empty())
      values.projection.push_back({has_rows, Expression{Aggregate{"COUNT"}}});
    const Read table = expansion_.let("window", std::move(values));
    if (large_)
      expansion_.append_to(table, frames_by_blocks(window_, members_, *large_, value, expansion_));
    append(where, Optional{group_of(table)});

    // With no rows, SQL's aggregates have no value. SPARQL's, in the general form, mostly do.
    std::optional<Term> of_nothing;
    if (name == "COUNT") of_nothing = integer(0);
    if (name == "ARRAY") of_nothing = empty_array();
    if (!window_.condition.empty() && (name == "SUM" || name == "AVG")) of_nothing = integer(0);
    if (!window_.condition.empty() && name == "GROUP_CONCAT") of_nothing = string_literal("");
    if (!of_nothing) return {value};
    if (window_.condition.empty()) return built_in("COALESCE", value, *of_nothing);
    return built_in("IF", built_in("BOUND", has_rows), value, *of_nothing);
  }

 private:
  /// Each row with each row of its partition.
  Group pairs(const Read& rows) { return group_of(rows, other_.of(rows, members_.partition)); }

  /// Of the rows of all partitions but the large ones.
  Query places_by_join() {
    Group where = large_ ? group_of(large_->small, members_.table, other_.of(members_.table, {}))
                         : pairs(members_.table);
    return count_places(members_, std::move(where), other_, expansion_);
  }

  Query over_condition(const Term& value) {
    Group where = pairs(members_.table);
    Expression condition = window_.condition[0];
    walk<Expression>(condition, [&](Expression& part) {
      const Call* call = as<Call>(part);
      if (call == nullptr || call->kind != Call::Kind::BuiltIn || call->name != "OTHER")
        return true;
      part = Expression(call->arguments[0]);
      rename(part, other_.names());
      return false;
    });
    append(where, Filter{std::move(condition)});
    rename(window_.function, other_.names());
    return for_each({members_.id}, std::move(where), {{value, Expression{window_.function}}});
  }

  /// As in SQL, a row where the argument has no value does not count.
  Expression aggregate_of(Aggregate function, Group& where) {
    rename(function, other_.names());
    if (function.arguments.size() != 1 || function.name == "ARRAY" || function.name == "COUNT")
      return {function};
    const Term argument = expansion_.fresh("argument");
    // DISTINCT needs to see that the order comes from the element.
    if (function.distinct) {
      each<Expression>(function.order_by, [&](Expression& part) {
        if (part == function.arguments[0]) part = {argument};
      });
    }
    append(where, Bind{std::exchange(function.arguments[0], {argument}), argument});
    append(where, Filter{built_in("BOUND", argument)});
    return {function};
  }

  Query over_frame(const Term& value) {
    const Group with_places = group_of(members_.table, expansion_.let("places", places_by_join()));
    const Read placed = expansion_.let("placed", select(in_scope(with_places), with_places));
    Window window = window_;
    if (window.function.name == "DENSE_RANK") {
      window = {{"COUNT", {{members_.rank}}, true}};
    } else if (lists_in_window_order(window)) {
      window.function.order_by = {{{members_.position}}};
    }
    if (measures_distance(window)) {
      const Comparable& key = members_.keys[0];
      const Filter is_no_number{operation("NOT IN", key.kind, key.mark(Comparable::kNone),
                                          key.mark(Comparable::kNumeric))};
      expansion_.refuse_if(group_of(large_ ? members_.table : placed, is_no_number),
                           kRangeNeedsNumbers);
    }
    Group where = pairs(placed);
    for (const FrameTest& test : frame_tests(window, members_, other_))
      append(where, Filter{test.holds});
    const Expression result = aggregate_of(window.function, where);
    return for_each({members_.id}, std::move(where), {{value, result}});
  }

  /// The whole partition is aggregated once, not once for each row.
  Query over_partition(const Term& value) {
    Query totals = select(members_.partition, group_of(members_.table));
    const Expression result = window_.function.name == "DENSE_RANK"
                                  ? aggregate("MIN", integer(1))
                                  : aggregate_of(window_.function, totals.where);
    totals.projection.push_back({value, result});
    for (const std::string& key : members_.partition) totals.group_by.push_back({{variable(key)}});
    Columns own = members_.partition;
    own.push_back(members_.id.text);
    return select({members_.id.text, value.text},
                  group_of(std::move(totals), select(own, group_of(members_.table))));
  }

  Window window_;
  Expansion& expansion_;
  Members members_{.rank = expansion_.fresh("rank"), .position = expansion_.fresh("position")};
  OtherRow other_{expansion_};
  std::optional<LargePartitions> large_;
};

}  // namespace

void join_windows(Query& query, Expansion& expansion, std::optional<Splitting> splitting) {
  if (!has_own<Window>(query)) return;
  const Term id = expansion.fresh("id");
  Group pattern = std::exchange(query.where, {});
  const Columns columns = used_by(query, pattern);
  Query identified = select(columns, std::move(pattern));
  identified.projection.push_back(
      {id, built_in("COALESCE", row_identifier(columns), string_literal(""))});
  const Read rows = expansion.let("rows", std::move(identified));
  append(query.where, rows);
  each_in_modifiers<Window>(query, [&](Expression& window) {
    window = WindowJoin(*as<Window>(window), rows, id, splitting, expansion).join_to(query.where);
  });
}

}  // namespace sparqal::emit
