// ARG_MIN and ARG_MAX: one grouping finds the best key, and another the rows that have it.
//
//     SELECT ?g (ARG_MIN(?what, ?by) AS ?w) { P } GROUP BY ?g
//         ==>     SELECT ?g (MIN(?what) AS ?w) {
//                   P { SELECT ?g (MIN(?by) AS ?best) { P } GROUP BY ?g } FILTER(?by = ?best)
//                 } GROUP BY ?g
//
// Each row joins with one other, so the cost is linear. Other aggregates get a grouping of their
// own, which also keeps the groups that have no such row.

#include "compiler/analysis/effects.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"

namespace sparqal {
namespace {

/// A back end may store rows that have computed values, and then only these columns count.
Group narrowed_to(const Columns& columns, Group rows) {
  if (columns.empty() || !contains<Bind>(rows)) return rows;
  return group_of(select(columns, std::move(rows)));
}

/// `=` is not enough. NaN is not equal to itself, and to some stores a text that they have computed
/// is neither equal to the stored one nor the same term.
Expression ties_with(const Term& key, const Term& best, const Value& known) {
  const auto agree_in = [&](const char* part) {
    return operation("=", built_in(part, key), built_in(part, best));
  };
  std::vector<Expression> ways{operation("=", key, best)};
  if (!known.is(~kDouble))
    ways.push_back(operation("&&", operation("!=", key, key), operation("!=", best, best)));
  if (!known.is(~(kString | kOtherLiteral))) {
    const Expression has_tag = operation("!=", built_in("LANG", key), string_literal(""));
    ways.push_back(operation("&&", operation("!", built_in("isNumeric", key)),
                             built_in("isLiteral", key), agree_in("STR"), agree_in("LANG"),
                             operation("||", has_tag, agree_in("DATATYPE"))));
  }
  return all_of(std::move(ways), "||");
}

class ArgExtremes {
 public:
  /// `grouped` selects only its keys, and each aggregate by itself.
  ArgExtremes(Query grouped, Expansion& expansion, Shapes& shapes)
      : others_(std::move(grouped)),
        rows_(group_of(std::exchange(others_.where, {}))),
        matched_(in_scope(rows_)),
        expansion_(expansion),
        shapes_(shapes) {}

  /// The pattern that has the rows of `grouped`.
  Group pattern(bool tables_are_fetched) && {
    name_keys();
    take_extremes();
    // The analysis does not know of values that come from around the query.
    if (const Shape shape = shapes_.of(rows_); is_movable() && !shape.has_no_rows)
      known_ = shape.variables;
    const bool has_marks = mark_unbound_keys();
    store_rows();

    Group result;
    if (has_marks || contains<Expression>(others_.projection) ||
        !std::ranges::all_of(extremes_, [&](const Extreme& one) { return is_in_each_group(one); }))
      append(result, other_aggregates());
    // With no scratch graphs to part them, a store may group anew for each row of a join.
    const bool fetches =
        tables_are_fetched && is_movable() && result.elements.size() + extremes_.size() > 1;
    for (const Extreme& extreme : extremes_) {
      const Query found = winners(extreme);
      const Element part = fetches ? Element{let("winners", found)} : Element{found};
      result.elements.push_back(is_in_each_group(extreme) ? part : Element{Optional{{{part}}}});
    }
    return result;
  }

 private:
  struct Extreme {
    Term column;
    Term what;
    Term by;
    bool is_least = true;
    Span span;
  };

  [[nodiscard]] bool is_movable() const { return expansion_.place().obstacle == nullptr; }

  [[nodiscard]] Value known_of(const std::string& name) const {
    return known_.contains(name) ? known_.at(name) : Value::of(kUnbound | kBound);
  }

  [[nodiscard]] bool is_in_each_group(const Extreme& extreme) const {
    return keys_.empty() ||
           (known_of(extreme.what.text).is_bound() && known_of(extreme.by.text).is_bound());
  }

  Term bind(Expression value, Term name) {
    append(rows_, Bind{std::move(value), name});
    return name;
  }

  Term named(const Expression& value, const char* stem) {
    return variable_name(value) != nullptr ? *as<Term>(value) : bind(value, expansion_.fresh(stem));
  }

  void name_keys() {
    for (GroupKey& key : others_.group_by) {
      const Term name = key.alias ? bind(key.value, *key.alias) : named(key.value, "key");
      key = {{name}};
      if (!has(keys_, name.text)) keys_.push_back(name.text);
    }
  }

  void take_extremes() {
    for (Selection& column : std::exchange(others_.projection, {})) {
      const Aggregate* call = column.value ? as<Aggregate>(*column.value) : nullptr;
      if (call == nullptr || !is_arg_extreme(*call)) {
        others_.projection.push_back(std::move(column));
        continue;
      }
      extremes_.push_back({column.target, named(call->arguments[0], "what"),
                           named(call->arguments[1], "by"), call->name == "ARG_MIN", call->span});
    }
  }

  /// An unbound key would join with any other. Tells whether there may be one.
  bool mark_unbound_keys() {
    bool has_marks = false;
    for (std::string& key : keys_) {
      if (known_of(key).is_bound()) continue;
      key = bind(or_mark({variable(key)}), expansion_.fresh("key")).text;
      others_.group_by.push_back({{variable(key)}});
      has_marks = true;
    }
    return has_marks;
  }

  /// Rows that may be others the next time must be stored. So are those of a grouping, whose sums
  /// may differ in their last digits, and whose copies would multiply.
  void store_rows() {
    if (!is_deterministic(rows_, shapes_)) {
      expansion_.need_movable(
          extremes_[0].is_least ? "`ARG_MIN` of rows that vary" : "`ARG_MAX` of rows that vary",
          extremes_[0].span);
    } else if (!is_movable() || !(contains<Query>(rows_, is_grouped) || has_operator(rows_))) {
      return;
    }
    Names used = mentioned(others_);
    for (const Extreme& extreme : extremes_) used.insert({extreme.what.text, extreme.by.text});
    Columns columns = in_scope(rows_);
    if (!counts_distinct_rows(others_))
      std::erase_if(columns, [&](const std::string& name) { return !used.contains(name); });
    rows_ = group_of(let("candidates", select(columns, std::move(rows_))));
  }

  Read let(const char* stem, const Query& query) {
    Read table = expansion_.let(stem, query);
    shapes_.learn({table.table, query});
    return table;
  }

  Query other_aggregates() {
    Columns columns = used_by(others_, rows_);
    if (counts_distinct_rows(others_)) {
      for (const std::string& name : matched_) {
        if (!has(columns, name)) columns.push_back(name);
      }
      others_.where = group_of(select(columns, rows_));
    } else {
      others_.where = narrowed_to(columns, rows_);
    }
    for (const std::string& key : keys_) {
      if (!has(columns_of(others_), key)) others_.projection.push_back({variable(key)});
    }
    return std::move(others_);
  }

  /// The rows in which these variables have a value.
  [[nodiscard]] Group rows_with(const std::vector<Term>& needed) const {
    Group rows = rows_;
    Columns columns = keys_;
    for (const Term& name : needed) {
      if (!has(columns, name.text)) columns.push_back(name.text);
      if (!known_of(name.text).is_bound()) append(rows, Filter{built_in("BOUND", name)});
    }
    return narrowed_to(columns, std::move(rows));
  }

  [[nodiscard]] Query for_each_group(Selection column, Group where) const {
    Query query = select(keys_, std::move(where));
    query.projection.push_back(std::move(column));
    for (const std::string& key : keys_) query.group_by.push_back({{variable(key)}});
    return query;
  }

  Query winners(const Extreme& extreme) {
    const Term best = expansion_.fresh("best");
    Query bests = for_each_group({best, aggregate(extreme.is_least ? "MIN" : "MAX", extreme.by)},
                                 rows_with({extreme.by}));
    const Expression is_best = ties_with(extreme.by, best, known_of(extreme.by.text));
    return for_each_group(
        {extreme.column, aggregate("MIN", extreme.what)},
        group_of(rows_with({extreme.what, extreme.by}), std::move(bests), Filter{is_best}));
  }

  Query others_;
  Group rows_;
  Columns matched_;  ///< The variables of the user's pattern.
  Expansion& expansion_;
  Shapes& shapes_;
  Columns keys_;
  Variables known_;
  std::vector<Extreme> extremes_;
};

}  // namespace

void expand_arg_extremes(Block& block, bool tables_are_fetched) {
  if (!contains<Aggregate>(block, is_arg_extreme)) return;
  Shapes shapes(block);
  expand_each_query(block, [&](Query& query, Expansion& expansion) {
    bool has_any = false;
    each_in_modifiers<Aggregate>(query, [&](const Expression& expression) {
      has_any = has_any || is_arg_extreme(*as<Aggregate>(expression));
    });
    if (!has_any) return;
    Query grouped = lift_aggregates(query, expansion.names());
    const Group groups =
        ArgExtremes(std::move(grouped), expansion, shapes).pattern(tables_are_fetched);
    query.where.elements.insert(query.where.elements.begin(), groups.elements.begin(),
                                groups.elements.end());
  });
}

}  // namespace sparqal
