// A window is a join of the rows with themselves. Each row first gets an id, so that duplicates
// stay apart:
//
//     SELECT (SUM(?x) OVER (W) AS ?t) { P }
//         ==>     LET rows = (SELECT (id AS ?id) ?x { P });
//                 LET window = (SELECT ?id (SUM(?other_x) AS ?t) { rows, other rows, W } GROUP BY
//                 ?id); SELECT ?t { QVALUES(rows) OPTIONAL { QVALUES(window) } }
//
// With an order, a first such join counts the rows before each one. Frames compare those counts.

#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/operators.hpp"
#include "emit/sparql/unfold/sort_order.hpp"
#include "emit/sparql/unfold/unfold.hpp"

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

/// The tables of one window.
class WindowJoin {
 public:
  WindowJoin(Window window, const Read& rows, Term id, Expansion& expansion)
      : window_(std::move(window)), id_(std::move(id)), expansion_(expansion) {
    Group prepared = group_of(rows);
    Columns columns = used_by(
        std::vector<Expression>{{window_.function}, all_of(window_.condition), {id_}}, prepared);
    if (window_.partition.empty()) window_.partition.push_back({integer(1)});
    for (const Expression& key : window_.partition) {
      partition_.push_back(expansion_.fresh("partition").text);
      append(prepared, Bind{or_mark(key), variable(partition_.back())});
    }
    // A store that joins in the order written must come to the partition first.
    columns.insert(columns.begin(), partition_.begin(), partition_.end());
    for (const SortKey& key : window_.order_by) {
      keys_.push_back(make_comparable(key, prepared, expansion_));
      columns.insert(columns.end(), {keys_.back().kind.text, keys_.back().value.text});
    }
    members_ = expansion_.let("members", select(columns, std::move(prepared)));
  }

  /// Joins the window's value to the rows in `where`, and gives it as an expression.
  Expression join_to(Group& where) {
    const std::string name = window_.function.name;
    if (name == "ROW_NUMBER" || name == "RANK") {
      append(where, select({id_.text, name == "RANK" ? rank_.text : position_.text},
                           group_of(count_places())));
      return {name == "RANK" ? rank_ : position_};
    }
    const Term value = expansion_.fresh("window");
    const Term has_rows = expansion_.fresh("has_rows");
    Query values = window_.condition.empty() ? over_frame(value) : over_condition(value);
    if (!window_.condition.empty())
      values.projection.push_back({has_rows, Expression{Aggregate{"COUNT"}}});
    append(where, Optional{group_of(expansion_.let("window", std::move(values)))});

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
  /// Each row with each row of its partition. The columns of the second are named in `other_`.
  Group pairs() {
    std::vector<std::pair<std::string, Term>> names;
    for (const Read::Binding& binding : members_.bindings) {
      const std::string& column = binding.column;
      if (!other_.contains(column))
        other_[column] =
            has(partition_, column) ? column : expansion_.fresh("other_" + column).text;
      names.emplace_back(column, variable(other_[column]));
    }
    return group_of(members_, renamed(members_, names));
  }

  [[nodiscard]] Term other(const Term& own) const { return variable(other_.at(own.text)); }

  [[nodiscard]] Query for_each_row(Group where, std::vector<Selection> values) const {
    values.insert(values.begin(), {id_});
    return {.projection = std::move(values), .where = std::move(where), .group_by = {{{id_}}}};
  }

  Read count_places() {
    Group where = pairs();
    const Term order = expansion_.fresh("order");
    append(where, Bind{compare_rows(keys_, other_), order});
    append(where, Filter{operation("<=", order, integer(0))});
    const auto count = [](Expression condition) {
      return Aggregate{"SUM", {built_in("IF", std::move(condition), integer(1), integer(0))}};
    };
    const Expression is_before = operation("<", order, integer(0));
    const Expression is_earlier = operation("||", is_before, operation("<", other(id_), id_));
    return expansion_.let(
        "places", for_each_row(std::move(where),
                               {{rank_, operation("+", integer(1), count(is_before))},
                                {position_, operation("+", integer(1), count(is_earlier))}}));
  }

  Query over_condition(const Term& value) {
    Group where = pairs();
    Expression condition = window_.condition[0];
    walk<Expression>(condition, [&](Expression& part) {
      const Call* call = as<Call>(part);
      if (call == nullptr || call->kind != Call::Kind::BuiltIn || call->name != "OTHER")
        return true;
      part = Expression(call->arguments[0]);
      rename(part, other_);
      return false;
    });
    append(where, Filter{std::move(condition)});
    rename(window_.function, other_);
    return for_each_row(std::move(where), {{value, Expression{window_.function}}});
  }

  /// As in SQL, a row where the argument has no value does not count.
  Expression aggregate_of(Group& where) {
    Aggregate function = window_.function;
    rename(function, other_);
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
    if (is_whole_partition(window_)) return over_partition(value);
    Group placed = group_of(members_, count_places());
    members_ = expansion_.let("placed", select(in_scope(placed), placed));
    Aggregate& function = window_.function;
    if (function.name == "DENSE_RANK") {
      window_ = {{"COUNT", {{rank_}}, true}};
    } else if (lists_in_window_order(window_)) {
      function.order_by = {{{position_}}};
    }
    Group where = pairs();
    for (const auto& [edge, comparison] : {std::pair{window_.first, ">="}, {window_.last, "<="}}) {
      if (edge.direction == 0 || edge.distance) append(where, Filter{is_within(edge, comparison)});
    }
    const Expression result = aggregate_of(where);
    return for_each_row(std::move(where), {{value, result}});
  }

  /// The whole partition is aggregated once, not once for each row.
  Query over_partition(const Term& value) {
    Query totals = select(partition_, group_of(members_));
    const Expression result = window_.function.name == "DENSE_RANK" ? aggregate("MIN", integer(1))
                                                                    : aggregate_of(totals.where);
    totals.projection.push_back({value, result});
    for (const std::string& key : partition_) totals.group_by.push_back({{variable(key)}});
    Columns own = partition_;
    own.push_back(id_.text);
    return select({id_.text, value.text},
                  group_of(std::move(totals), select(own, group_of(members_))));
  }

  /// That the other row is on the right side of one edge of the frame.
  Expression is_within(const Window::Edge& edge, const std::string& comparison) {
    const auto reaches = [&](const Term& own, bool is_reversed) {
      const bool is_lower = (edge.direction < 0) != is_reversed;
      const Expression limit =
          edge.distance ? operation(is_lower ? "-" : "+", own, *edge.distance) : Expression{own};
      return is_reversed ? operation(comparison, limit, other(own))
                         : operation(comparison, other(own), limit);
    };
    if (window_.counts_rows) return reaches(position_, false);
    Expression by_rank = operation(comparison, other(rank_), rank_);
    if (!edge.distance) return by_rank;

    const Comparable& key = keys_[0];
    const Term numeric = integer(Comparable::kNumeric);
    if (!std::exchange(has_checked_range_, true)) {
      expansion_.refuse_if(
          group_of(members_,
                   Filter{operation("NOT IN", key.kind, integer(Comparable::kNone), numeric)}),
          kRangeNeedsNumbers);
    }
    const Expression are_numbers = operation("&&", operation("=", key.kind, numeric),
                                             operation("=", other(key.kind), numeric));
    return built_in("IF", are_numbers, reaches(key.value, key.descending), by_rank);
  }

  Window window_;
  Term id_;
  Expansion& expansion_;
  Term rank_ = expansion_.fresh("rank");
  Term position_ = expansion_.fresh("position");
  Columns partition_;
  std::vector<Comparable> keys_;
  Read members_;
  Renaming other_;
  bool has_checked_range_ = false;
};

}  // namespace

void join_windows(Query& query, Expansion& expansion) {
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
    window = WindowJoin(*as<Window>(window), rows, id, expansion).join_to(query.where);
  });
}

}  // namespace sparqal::emit
