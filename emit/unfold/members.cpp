#include "emit/unfold/members.hpp"

namespace sparqal::emit {

Term OtherRow::name(const Term& own) {
  if (!names_.contains(own.text)) names_[own.text] = expansion_.fresh("other_" + own.text).text;
  return (*this)(own);
}

Query OtherRow::of(const Read& table, const Columns& shared) {
  std::vector<std::pair<std::string, Term>> names;
  names.reserve(table.bindings.size());
  for (const auto& [column, own] : table.bindings)
    names.emplace_back(column, has(shared, column) ? own : name(own));
  return renamed(table, names);
}

Query for_each(const std::vector<Term>& keys, Group where, const std::vector<Selection>& values) {
  Query query{.where = std::move(where)};
  for (const Term& key : keys) {
    query.projection.push_back({key});
    query.group_by.push_back({{key}});
  }
  query.projection.insert(query.projection.end(), values.begin(), values.end());
  return query;
}

Read store_groups(const std::string& stem, Query groups, Expansion& expansion) {
  // A query with SAMPLE is evaluated once, where it stands. The sample of a key is that key.
  Selection& key = groups.projection.front();
  key.value = aggregate("SAMPLE", key.target);
  return expansion.let(stem, std::move(groups));
}

Query count_places(const Members& members, Group pairs, const OtherRow& other,
                   Expansion& expansion) {
  const Term order = expansion.fresh("order");
  append(pairs, Bind{compare_rows(members.keys, other.names()), order});
  append(pairs, Filter{operation("<=", order, integer(0))});
  const auto place = [](Expression condition) {
    const Aggregate count{"SUM", {built_in("IF", std::move(condition), integer(1), integer(0))}};
    return operation("+", integer(1), count);
  };
  const Expression is_before = operation("<", order, integer(0));
  const Expression is_earlier =
      operation("||", is_before, operation("<", other(members.id), members.id));
  return for_each({members.id}, std::move(pairs),
                  {{members.rank, place(is_before)}, {members.position, place(is_earlier)}});
}

std::vector<FrameTest> frame_tests(const Window& window, const Members& members,
                                   const OtherRow& other) {
  const auto is_within = [&](const Window::Edge& edge, const char* comparison) {
    const auto reaches = [&](const Term& own, bool is_reversed) {
      const bool is_lower = (edge.direction < 0) != is_reversed;
      const Expression limit =
          edge.distance ? operation(is_lower ? "-" : "+", own, *edge.distance) : Expression{own};
      return is_reversed ? operation(comparison, limit, other(own))
                         : operation(comparison, other(own), limit);
    };
    if (window.counts_rows) return reaches(members.position, false);
    Expression by_rank = operation(comparison, other(members.rank), members.rank);
    if (!edge.distance) return by_rank;

    const Comparable& key = members.keys[0];
    const Term numeric = key.mark(Comparable::kNumeric);
    const Expression are_numbers = operation("&&", operation("=", key.kind, numeric),
                                             operation("=", other(key.kind), numeric));
    return built_in("IF", are_numbers, reaches(key.value, key.descending), by_rank);
  };
  const auto is_bounded = [](const Window::Edge& edge) {
    return edge.direction == 0 || edge.distance;
  };
  std::vector<FrameTest> tests;
  if (is_bounded(window.first)) tests.push_back({is_within(window.first, ">="), true});
  if (is_bounded(window.last)) tests.push_back({is_within(window.last, "<="), false});
  return tests;
}

}  // namespace sparqal::emit
