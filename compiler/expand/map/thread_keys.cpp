// The key becomes a column of every pattern that depends on it, so that rows of two keys never
// meet:
//
//     SELECT ?a (SUM(?n) AS ?t) { P(key) } GROUP BY ?a
//         ==>     SELECT ?a ?t { SELECT ?a (SUM(?n) AS ?t) ?key { P } GROUP BY ?a ?key }

#include "compiler/expand/map/thread_keys.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

class KeyThreader {
 public:
  KeyThreader(const Read& keys, const Shapes& shapes) : keys_(keys), shapes_(shapes) {}

  bool is_same = true;

  void thread(Query& query) {
    // A LIMIT holds for each key, and an aggregate with no groups has a row even for a key with
    // none.
    if (query.is_sliced() || (is_grouped(query) && query.group_by.empty()) ||
        count_reads(query)[keys_.table] != count_reads(query.where)[keys_.table]) {
      is_same = false;
    }
    thread(query.where);
    const Term& key = keys_.bindings[0].variable;
    if (!query.group_by.empty()) query.group_by.push_back({{key}});
    query.projection.push_back({key});
  }

 private:
  /// Afterwards each row of the group has its key.
  void thread(Group& group) {
    bool has_key = false;
    bool needs_keys_first = false;
    for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
      if (!reads(*at, keys_.table)) continue;
      if (is<Service>(*at) ||
          (is<Minus>(*at) && !overlaps({group.elements.begin(), at}, *as<Minus>(*at))))
        is_same = false;
      needs_keys_first = needs_keys_first || (!has_key && !is_joined(*at));
      has_key = true;
      if (Query* select = as<Query>(*at)) {
        thread(*select);
        continue;
      }
      walk<Group>(*at, [&](Group& inner) {
        if (is<Union>(*at) || reads(inner, keys_.table)) thread(inner);
        return false;
      });
    }
    if (!has_key || needs_keys_first) group.elements.insert(group.elements.begin(), {keys_});
  }

  /// MINUS removes nothing where its sides share no variable, and the key would be one.
  [[nodiscard]] bool overlaps(std::span<const Element> left, const Minus& minus) const {
    const Shape right = shapes_.of(minus.pattern);
    return std::ranges::any_of(shapes_.unfiltered(left).certain(),
                               [&](const auto& name) { return right.binds({name}); });
  }

  const Read& keys_;
  const Shapes& shapes_;
};

}  // namespace

std::optional<Query> for_all_keys(Query query, const Read& keys, const Shapes& shapes) {
  // What does not depend on the key is evaluated once, and not once for each.
  if (contains<Call>(query,
                     [&](const Call& call) { return !is_deterministic(Expression{call}, shapes); }))
    return std::nullopt;
  const Columns columns = columns_of(query);
  const Dataset dataset = std::exchange(query.dataset, {});
  KeyThreader threader(keys, shapes);
  threader.thread(query);
  if (!threader.is_same) return std::nullopt;
  Query whole = select(columns, group_of(std::move(query)));
  whole.dataset = dataset;
  return whole;
}

}  // namespace sparqal
