// CUBE and ROLLUP: the pattern is stored, and grouped once for each set of dimensions.
//
//     SELECT ?a (SUM(?n) AS ?t) { P }           LET facts = (SELECT ?a ?n { P });
//     GROUP BY CUBE(?a)               ==>       { SELECT ?a (SUM(?n) AS ?t) { facts } GROUP BY ?a }
//                                         UNION { SELECT (all AS ?a) (SUM(?n) AS ?t) { facts } }

#include <fmt/core.h>

#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal {
namespace {

constexpr std::size_t kMostGroupingSets = 256;

/// For each set, the indices of the keys that it leaves out.
std::vector<std::set<std::size_t>> grouping_sets(const std::vector<GroupKey>& keys, Span span) {
  std::vector<std::set<std::size_t>> sets{{}};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i].grouping == 0) continue;
    const bool follows_level =
        keys[i].rolls_up && i > 0 && keys[i - 1].grouping == keys[i].grouping;
    for (std::set<std::size_t>& set : std::exchange(sets, {})) {
      if (!follows_level || !set.contains(i - 1)) sets.push_back(set);
      set.insert(i);
      sets.push_back(std::move(set));
    }
    if (sets.size() > kMostGroupingSets) {
      throw SourceError(Fault::TooLarge, span,
                        fmt::format("this query groups in more than {} ways", kMostGroupingSets),
                        "use fewer dimensions, or `ROLLUP`");
    }
  }
  return sets;
}

}  // namespace

void expand_cube(Query& query, Expansion& expansion) {
  if (std::ranges::none_of(query.group_by, &GroupKey::grouping)) return;
  expansion.need_movable("`CUBE` or `ROLLUP`", query.span);
  Query grouped = lift_aggregates(query, expansion.names());
  // With no keys and no aggregate, a query would not group at all.
  if (!contains<Aggregate>(grouped.projection))
    grouped.projection.push_back({expansion.fresh("rows"), Expression{Aggregate{"COUNT"}}});

  Group pattern = group_of(std::exchange(grouped.where, {}));
  for (GroupKey& key : grouped.group_by) {
    if (key.alias) append(pattern, Bind{std::exchange(key.value, {*key.alias}), *key.alias});
    key.alias.reset();
  }
  const Columns columns =
      counts_distinct_rows(grouped) ? in_scope(pattern) : used_by(grouped, pattern);
  grouped.where = group_of(expansion.let("facts", select(columns, std::move(pattern))));

  std::vector<Group> branches;
  for (const std::set<std::size_t>& left_out : grouping_sets(grouped.group_by, query.span)) {
    Query branch = grouped;
    branch.group_by.clear();
    for (std::size_t i = 0; i < grouped.group_by.size(); ++i) {
      if (!left_out.contains(i)) branch.group_by.push_back({grouped.group_by[i].value});
    }
    for (Selection& column : branch.projection) {
      if (!column.value && !has(group_variables(branch), column.target.text))
        column.value = {iri(std::string(kAllValues))};
    }
    normalise(branch);
    branches.push_back(group_of(std::move(branch)));
  }
  query.where.elements.insert(query.where.elements.begin(), {Union{std::move(branches)}});
}

}  // namespace sparqal
