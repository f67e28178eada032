#include "compiler/optimise/incremental/round.hpp"

#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {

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
    way = simplified(std::move(way), key, shapes);
    Group spelling = with_canonical_names(way, key);
    if (has(seen, spelling)) continue;
    seen.push_back(std::move(spelling));
    branches.push_back(std::move(way));
  }
  return select_distinct(key, union_of(std::move(branches)));
}

}  // namespace sparqal
