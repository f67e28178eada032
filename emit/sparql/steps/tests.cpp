// EXISTS and MINUS, as look-ups by variables that both sides always bind. For any other pattern, a
// step finds the keys for which it has a row:
//
//     L FILTER NOT EXISTS { P }   ==>   step ← SELECT DISTINCT keys { KEYS(L) P };
//                                       L FILTER NOT EXISTS { step }

#include "compiler/syntax/make.hpp"
#include "emit/sparql/steps/plain.hpp"
#include "emit/sparql/steps/plain_group.hpp"

namespace sparqal::emit {

void PlainGroup::filter(Expression condition) {
  hide_strangers(condition);
  const auto needs_keys = [&](const Exists& test) {
    const Names outer = known(mentioned(test));
    return !shape().binds(outer) || !steps_.shapes.of(test.pattern).binds(outer) ||
           !is_closed({test.pattern}, outer, steps_.shapes);
  };
  if (!steps_.has_tables() && steps_.distrusts.repeated_rows &&
      !contains<Exists>(condition, needs_keys)) {
    walk<Exists>(condition, [&](Exists& test) {
      test.pattern = plain(std::move(test.pattern), steps_);
      return false;
    });
  } else if (Exists* exists = as<Exists>(condition)) {
    exists->pattern = look_up(std::move(exists->pattern));
  } else {
    replace_tests(condition);
  }
  store_if_ragged(mentioned(condition));
  append(rows_, Filter{std::move(condition)});
}

void PlainGroup::replace_tests(Expression& expression) {
  walk<Expression>(expression, [&](Expression& part) {
    Exists* exists = as<Exists>(part);
    if (exists == nullptr) return true;
    const Term hit = steps_.fresh("found");
    Optional found{look_up(std::move(exists->pattern), hit)};
    append(rows_, std::move(found));
    part = exists->negated ? operation("!", built_in("BOUND", hit)) : built_in("BOUND", hit);
    return false;
  });
}

Group PlainGroup::look_up(Group pattern, const std::optional<Term>& hit) {
  const Shapes& shapes = steps_.shapes;
  const Names shared = known(in_scope(pattern));
  if (const Names outer = known(mentioned(pattern));
      !hit && is_look_up(pattern, shapes) && shape().binds(outer) && !shared.empty() &&
      (outer == shared || !steps_.distrusts.outer_filters)) {
    settle();
    // Beside an OPTIONAL, the test may be ignored.
    if (std::ranges::any_of(rows_.elements, kIs<Optional>) && steps_.has_tables()) store();
    store_if_computed(outer);
    return pattern;
  }
  // With nothing to look up, a step is only of use as a table.
  if (!hit && !steps_.has_tables() && known(mentioned(pattern)).empty())
    return plain(std::move(pattern), steps_);
  drop_limits(pattern);
  const Keys keys = keys_for(known(mentioned(pattern)));
  if (!is_closed({pattern}, keys.given, shapes)) thread_keys(pattern, keys, steps_);
  // The step is kept to the keys that occur.
  if (!contains<Element>(pattern, [&](const Element& part) { return part == keys.rows; }) ||
      !shapes.of(pattern).binds({keys.columns.begin(), keys.columns.end()}))
    pattern = {{keys.rows, {std::move(pattern)}}};
  return look_up_among(keys, std::move(pattern), hit);
}

Group PlainGroup::look_up_among(const Keys& keys, Group pattern, const std::optional<Term>& hit) {
  Query found = select_distinct(keys.columns, plain(std::move(pattern), steps_));
  if (hit) found.projection.push_back({*hit, Expression{integer(1)}});
  return {{steps_.stored(std::move(found))}};
}

void PlainGroup::subtract(Group pattern) {
  const Names shared = known(in_scope(pattern));
  if (shared.empty()) return;
  const Shape left = shape();
  const Shape right = steps_.shapes.of(pattern);
  const auto is_certain = [&](const std::string& name) {
    return left.binds({name}) && right.binds({name});
  };
  const bool always_overlaps = std::ranges::any_of(shared, is_certain);
  Renaming own;
  for (const std::string& name : mentioned(pattern)) {
    if (!shared.contains(name) || !always_overlaps) own[name] = steps_.names.fresh(name);
  }
  rename(pattern, own);
  if (std::ranges::all_of(shared, is_certain) && is_look_up(pattern, steps_.shapes))
    return filter({Exists{std::move(pattern), true}});

  const Keys keys = keys_for(shared);
  Group removed{{keys.rows, {std::move(pattern)}}};
  if (!always_overlaps) {
    std::vector<Expression> overlaps;
    for (const std::string& name : shared) {
      const Term first = variable(name);
      const Term second = variable(own[name]);
      append(removed, Filter{compatible(first, second)});
      overlaps.push_back(operation("&&", built_in("BOUND", first), built_in("BOUND", second)));
    }
    append(removed, Filter{all_of(std::move(overlaps), "||")});
  }
  Filter test = filter_not_exists(look_up_among(keys, std::move(removed), std::nullopt));
  append(rows_, std::move(test));
}

}  // namespace sparqal::emit
