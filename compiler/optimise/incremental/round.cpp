#include "compiler/optimise/incremental/round.hpp"

#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {

std::vector<Group> spread_unions(const Group& pattern,
                                 const std::function<bool(const Union&)>& test) {
  constexpr std::size_t kMostJoins = 8;
  std::vector<Group> joins{pattern};
  for (std::size_t i = 0; i < pattern.elements.size(); ++i) {
    const Union* ways = as<Union>(pattern.elements[i]);
    if (ways == nullptr || !test(*ways)) continue;
    std::vector<Group> branches;
    for (const Group& branch : ways->branches)
      std::ranges::move(spread_unions(branch, test), std::back_inserter(branches));
    if (joins.size() * branches.size() > kMostJoins) continue;
    for (const Group& join : std::exchange(joins, {})) {
      for (const Group& branch : branches) joins.emplace_back(join).elements[i] = {branch};
    }
  }
  return joins;
}

Assign emptied(const std::string& table, const Columns& columns) {
  return {table, select(columns, no_rows())};
}

std::string Round::add_table(const std::string& stem, const Query& like) {
  std::string name = tables.fresh(stem);
  shapes.learn({name, like});
  added.insert(name);
  return name;
}

Group Round::in_first_round(Group pattern) const {
  return group_of(read(first, {}), std::move(pattern));
}

std::optional<Query> Round::touched_keys(const Group& pattern, const Columns& key, Sides sides,
                                         std::vector<Group> more) const {
  const Names wanted(key.begin(), key.end());
  std::vector<Group> ways = touched_in(pattern, wanted, sides, changes, shapes);
  if ((sides & kGains) != 0) ways.push_back(in_first_round(envelope_of(pattern, wanted, shapes)));
  std::ranges::move(more, std::back_inserter(ways));

  std::vector<Group> branches;
  std::vector<Group> seen;
  for (Group& way : ways) {
    if (!shapes.of(way).binds(wanted)) return std::nullopt;
    for (Group& join : spread_unions(simplified(std::move(way), key, shapes),
                                     [](const Union& /*any*/) { return true; })) {
      join = simplified(std::move(join), key, shapes);
      Group spelling = with_canonical_names(join, key);
      if (has(seen, spelling)) continue;
      seen.push_back(std::move(spelling));
      branches.push_back(std::move(join));
    }
  }
  return select_distinct(key, union_of(std::move(branches)));
}

}  // namespace sparqal
