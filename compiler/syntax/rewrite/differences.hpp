// Comparing sets of rows in which cells may be unbound. Such a cell would join with any other, so
// rows are told apart by grouping.
#pragma once

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {

/// The rows that only one of the two patterns has.
inline Query in_one_only(Group first, Group second, const Columns& columns) {
  const Term side = variable(NameSupply({columns.begin(), columns.end()}).fresh("side"));
  append(first, Bind{{integer(1)}, side});
  append(second, Bind{{integer(2)}, side});
  Query one_sided = select(columns, union_of({std::move(first), std::move(second)}));
  for (const std::string& column : columns) one_sided.group_by.push_back({{variable(column)}});
  one_sided.having.push_back(operation("=", aggregate("MIN", side), aggregate("MAX", side)));
  return one_sided;
}

/// The rows of all the patterns, each with its name in a further column. So they change as a set
/// exactly when one of the patterns does.
inline Query told_apart(const std::map<std::string, Group>& patterns) {
  Names taken;
  for (const auto& entry : patterns) taken.merge(mentioned(entry.second));
  const Term tag = variable(NameSupply(std::move(taken)).fresh("table"));
  std::vector<Group> parts;
  for (const auto& [name, pattern] : patterns)
    append(parts.emplace_back(pattern), Bind{{string_literal(name)}, tag});
  const Group all = union_of(std::move(parts));
  return select(in_scope(all), all);
}

}  // namespace sparqal
