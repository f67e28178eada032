// Where a round changes few rows of a table, only the keys that it touches are looked at again:
//
//     x <- Q     ==>     x_check   <- the keys that changes to the inputs of Q touch;
//                        x_now     <- Q for those keys;
//                        x_changed <- the keys for which x_now and x differ;
//                        x -= x_changed;  x += x_now for x_changed
//
// Safe if Q is deterministic: for any other key it gives what it gave in the last round, and the
// table has that. The first round checks all keys. Nothing depends on how Q is worded, or on the
// data. A table that only loses rows takes fewer steps, and so does one with few rows.

#include "compiler/optimise/incremental/by_key.hpp"

#include <fmt/format.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/optimise/restrict.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

using Form = ByKey::Form;

Sides sides_of(Form form) {
  return form == Form::Shrinks ? kLosses : form == Form::Renewed ? kGains : kBothSides;
}

bool is_own_read(const Element& element, const Assign& assign) {
  const Read* rows = as<Read>(element);
  const Read all = read(assign.table, columns_of(assign.query));
  return rows != nullptr && rows->table == all.table &&
         std::ranges::is_permutation(rows->bindings, all.bindings);
}

/// Whether all rows of the group have a row of the table in their columns.
bool joins_own_rows(const Group& group, const Assign& assign) {
  return std::ranges::any_of(group.elements, [&](const Element& element) {
    const Query* select = as<Query>(element);
    if (select == nullptr) return is_own_read(element, assign);
    return joins_own_rows(select->where, assign) &&
           std::ranges::all_of(columns_of(assign.query), [&](const std::string& column) {
             return has(select->projection, Selection{variable(column)});
           });
  });
}

/// The rows of two patterns, grouped by `columns`, with `side` telling 1 from -1.
Query side_by_side(Group first, Group second, const Columns& columns, const Term& side) {
  append(first, Bind{{integer(1)}, side});
  append(second, Bind{{Term{Term::Kind::Literal, "-1", xsd("integer")}}, side});
  Query rows = select(columns, union_of({std::move(first), std::move(second)}));
  for (const std::string& column : columns) rows.group_by.push_back({{variable(column)}});
  return rows;
}

class KeyRewriter {
 public:
  KeyRewriter(const ByKey& plan, const Site& site, Round& round)
      : plan_(plan),
        query_(site.assign().query),
        table_(site.assign().table),
        columns_(columns_of(query_)),
        round_(round),
        change_(round.changes.at(table_)) {}

  Rewriting run(const Assign& assign) && {
    if (!plan_.key.empty()) check_keys();
    if (plan_.form == Form::Shrinks) remove_losses(assign);
    else if (plan_.form == Form::Patched) patch();
    else result_.round.push_back({table_, answer()});

    const char* what = plan_.form == Form::Shrinks ? "`{}` only loses rows, and is not rewritten"
                       : plan_.form == Form::Patched
                           ? "only the rows of `{}` that change are written"
                           : "`{}` is not computed in full";
    result_.notes = {fmt::format(fmt::runtime(what), table_)};
    if (check_)
      result_.notes[0] += fmt::format("; a round looks at the `?{}` that changes touch",
                                      fmt::join(plan_.key, " ?"));
    return std::move(result_);
  }

 private:
  void check_keys() {
    const Group own = group_of(read(table_, plan_.key));
    Query query = plan_.seen_through(query_);
    std::optional<Query> keys =
        round_.touched_keys(group_of(query), plan_.key, sides_of(plan_.form),
                            {plan_.form == Form::Renewed ? own : round_.in_first_round(own)});
    if (!keys) throw std::logic_error("the changes of a table cannot be traced to its key");
    // A row that is gone cannot be lost again.
    if (Union* ways = sole<Union>(keys->where);
        ways != nullptr && plan_.form == Form::Shrinks && plan_.key == columns_) {
      std::erase(ways->branches, group_of(read(change_.lost, columns_)));
      keys->where = union_of(std::move(ways->branches));
    }
    check_ = read(round_.add_table(table_ + "_check", *keys), plan_.key);
    result_.round.push_back({check_->table, std::move(*keys)});
  }

  /// The query's rows for the keys to check.
  Query answer() { return check_ ? for_keys(query_, *check_) : query_; }

  Query for_keys(const Query& query, const Read& keys) {
    return restricted(query, keys, round_.shapes,
                      [&](const Read& rows, Read wanted) -> std::optional<std::string> {
                        const auto helper = plan_.helpers.find(rows.table);
                        if (helper == plan_.helpers.end()) return std::nullopt;
                        Renaming columns;
                        for (const Read::Binding& cell : rows.bindings)
                          columns[cell.variable.text] = cell.column;
                        rename(wanted, columns);
                        for (const auto& [table, its_keys, name] : parts_) {
                          if (table == rows.table && its_keys == wanted) return name;
                        }
                        Query part = for_keys(helper->second, wanted);
                        parts_.emplace_back(rows.table, wanted,
                                            round_.add_table(rows.table + "_part", part));
                        result_.round.push_back({std::get<2>(parts_.back()), std::move(part)});
                        return result_.round.back().table;
                      });
  }

  [[nodiscard]] Group rows_to_check() const {
    return check_ ? group_of(*check_, read(table_, columns_)) : group_of(read(table_, columns_));
  }

  void remove_losses(const Assign& assign) {
    Group lost = rows_to_check();
    const std::vector<Element>& parts = query_.where.elements;
    const Filter* filter =
        parts.size() == 2 && is_own_read(parts[0], assign) ? as<Filter>(parts[1]) : nullptr;
    const Exists* test = filter != nullptr ? as<Exists>(filter->condition) : nullptr;
    if (test != nullptr && is_row_wise(query_) && plan_.helpers.empty())
      append(lost, Filter{{Exists{test->pattern, !test->negated}}});
    else append(lost, Minus{group_of(answer())});
    result_.before = {emptied(change_.lost, columns_)};
    result_.round.push_back({change_.lost, select(columns_, std::move(lost))});
    result_.round.push_back(
        {table_, copy_of(change_.lost, columns_), Assign::Mode::Remove, columns_});
    result_.difference = group_of(read(change_.lost, {}));
  }

  void patch() {
    const Shape shape = round_.shapes.table(table_);
    Query answered = answer();
    const Read now = read(round_.add_table(table_ + "_now", answered), columns_);
    const Read changed = read(change_.keys, plan_.key);
    const Term side = variable(NameSupply(mentioned(now)).fresh("side"));
    Query differing = side_by_side(group_of(now), rows_to_check(), columns_, side);
    differing.having = {operation("!=", aggregate("SUM", side), integer(0))};
    differing.projection = select(plan_.key, {}).projection;
    differing.distinct = true;

    const Names unique = shape.keys.empty() ? Names{} : shape.keys.front();
    result_.before = {emptied(change_.keys, plan_.key), emptied(change_.lost, columns_)};
    result_.round.insert(
        result_.round.end(),
        {{now.table, std::move(answered)},
         {changed.table, std::move(differing)},
         {change_.lost, select(columns_, group_of(changed, read(table_, columns_)))},
         {table_, copy_of(changed.table, plan_.key), Assign::Mode::Remove, plan_.key},
         {table_,
          select(columns_, group_of(changed, now)),
          Assign::Mode::Append,
          {unique.begin(), unique.end()},
          false}});

    // FIXPOINT does not count duplicates.
    Query one_sided = side_by_side(group_of(changed, now), group_of(read(change_.lost, columns_)),
                                   columns_, side);
    one_sided.having = {operation("=", aggregate("MIN", side), aggregate("MAX", side))};
    result_.difference = shape.is_set() ? group_of(read(changed.table, {})) : group_of(one_sided);
  }

  const ByKey& plan_;
  const Query& query_;
  const std::string& table_;
  Columns columns_;
  Round& round_;
  Change change_;
  std::optional<Read> check_;
  std::vector<std::tuple<std::string, Read, std::string>> parts_;  ///< Of a helper, for these keys.
  Rewriting result_;
};

/// Whether it takes so many steps through the data that a few rows are likely to reach most others.
bool goes_far(const Group& way) {
  constexpr int kMostSteps = 3;
  const std::function<int(const Group&)> steps = [&](const Group& group) {
    int total = 0;
    for (const Element& element : group.elements) {
      int longest = is<Triple>(element) && as<Triple>(element)->object.is_variable() ? 1 : 0;
      walk<Group>(element, [&](const Group& inner) {
        longest = std::max(longest, steps(inner));
        return false;
      });
      total += longest;
    }
    return total;
  };
  return steps(way) > kMostSteps;
}

/// What the groupings and tests on changing tables all go by. A finer key would not save them work.
Names common_ground(const Query& query, Names key, const Changes& changes) {
  each<Element>(query, [&](const Element& element) {
    const Read* rows = as<Read>(element);
    const Query* select = as<Query>(element);
    if (!reads_changing(element, changes)) return;
    Names own;
    if (rows != nullptr) {
      for (const Read::Binding& cell : rows->bindings) {
        const Columns& its_key = changes.at(rows->table).key;
        if (its_key.empty() || has(its_key, cell.column)) own.insert(cell.variable.text);
      }
      if (changes.at(rows->table).key.empty() || common(key, own).empty()) return;
    } else if (select != nullptr && is_grouped(*select)) {
      const Columns keys = group_variables(*select);
      own = {keys.begin(), keys.end()};
    } else if (!is_joined(element)) {
      each<Group>(element, [&](const Group& inner) { own.merge(names_in_scope(inner)); });
    } else {
      return;
    }
    key = common(std::move(key), own);
  });
  return key;
}

}  // namespace

Query ByKey::seen_through(Query query) const {
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [table, definition] : helpers)
      changed = put_for_reads(query, table, definition) || changed;
  }
  return query;
}

bool only_loses(const Assign& assign, const Shapes& shapes) {
  const Query& query = assign.query;
  const Columns columns = columns_of(query);
  const Shape& table = shapes.table(assign.table);
  const auto is_filter = [&](const Element& element) { return is<Filter, Minus>(element); };
  const bool only_filters =
      is_row_wise(query) && !query.distinct && !query.where.elements.empty() &&
      is_own_read(query.where.elements[0], assign) &&
      std::all_of(query.where.elements.begin() + 1, query.where.elements.end(), is_filter);
  return joins_own_rows(group_of(query), assign) && table.binds({columns.begin(), columns.end()}) &&
         (table.is_set() || only_filters);
}

Columns traceable_key(const ByKey& plan, const Assign& assign, const Round& round) {
  Query query = plan.seen_through(assign.query);
  simplify(query, round.shapes);
  const Shape& shape = round.shapes.table(assign.table);
  Names key = common({plan.key.begin(), plan.key.end()}, shape.certain());
  if (const Names ground = common_ground(query, key, round.changes); !ground.empty()) key = ground;
  for (const Names& unique : shape.keys) {
    if (std::ranges::includes(key, unique)) key = unique;
  }
  const Group pattern = group_of(plan.seen_through(assign.query));
  for (Names before; before != key;) {
    before = key;
    std::vector<Group> ways =
        touched_in(pattern, before, sides_of(plan.form), round.changes, round.shapes);
    if (plan.form != Form::Shrinks) ways.push_back(envelope_of(pattern, before, round.shapes));
    if (std::ranges::any_of(ways, goes_far)) return {};
    for (const Group& way : ways) key = common(std::move(key), round.shapes.of(way).certain());
  }
  Columns ordered = plan.key;
  std::erase_if(ordered, [&](const std::string& column) { return !key.contains(column); });
  return ordered;
}

Rewriting rewrite_by_key(const ByKey& plan, const Site& site, Round& round) {
  return KeyRewriter(plan, site, round).run(site.assign());
}

}  // namespace sparqal
