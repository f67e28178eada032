// The names of variables: which are mentioned, which are in scope, and new ones.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "compiler/syntax/walk.hpp"

namespace sparqal {

using Names = std::set<std::string>;
using Columns = std::vector<std::string>;
using Renaming = std::map<std::string, std::string>;
using Mentions = std::map<std::string, int>;

/// How often each variable is written in the tree, in scope or not.
template <class Root>
Mentions count_mentions(const Root& root) {
  Mentions counts;
  each<Term>(root, [&](const Term& term) {
    if (term.is_variable()) ++counts[term.text];
  });
  return counts;
}

template <class Root>
Names mentioned(const Root& root) {
  Names names;
  for (const auto& entry : count_mentions(root)) names.insert(names.end(), entry.first);
  return names;
}

/// Renames variables everywhere in the tree, all at once.
template <class Root>
void rename(Root& root, const Renaming& renaming) {
  each<Term>(root, [&](Term& term) {
    if (!term.is_variable()) return;
    if (const auto found = renaming.find(term.text); found != renaming.end()) {
      term.text = found->second;
    }
  });
}

template <class Range, class Item, class Projection = std::identity>
bool has(const Range& range, const Item& item, Projection part = {}) {
  return std::ranges::find(range, item, part) != std::ranges::end(range);
}

/// Hands out names that are not taken: `stem`, `stem_2`, `stem_3` and so on.
class NameSupply {
 public:
  explicit NameSupply(Names taken = {}) : taken_(std::move(taken)) {}
  std::string fresh(const std::string& stem);

 private:
  Names taken_;
  std::map<std::string, int> last_number_;
};

/// The variables in scope (section 18.2.1 of SPARQL 1.1), in the order of their first mention.
Columns in_scope(const Group& group);
Columns in_scope(const Element& element);

template <class Node>
Names names_in_scope(const Node& node) {
  const Columns names = in_scope(node);
  return {names.begin(), names.end()};
}

inline Names common(Names names, const Names& others) {
  std::erase_if(names, [&](const std::string& name) { return !others.contains(name); });
  return names;
}

/// The read, with only the columns that bind these variables.
inline Read narrowed(Read rows, const Names& names) {
  std::erase_if(rows.bindings,
                [&](const Read::Binding& cell) { return !names.contains(cell.variable.text); });
  return rows;
}

/// Those of the pattern's variables that `user` mentions.
template <class Node>
Columns used_by(const Node& user, const Group& pattern) {
  Columns names = in_scope(pattern);
  const Names used = mentioned(user);
  std::erase_if(names, [&](const std::string& name) { return !used.contains(name); });
  return names;
}

/// The variables that a SELECT returns.
Columns columns_of(const Query& query);

/// The variables that keep a value through GROUP BY.
Columns group_variables(const Query& query);

/// The WHERE clause of a CONSTRUCT, with the modifiers that follow it.
Group solutions_of_construct(Query query);

/// The name, if the expression is a lone variable. Otherwise null.
const std::string* variable_name(const Expression& expression);

/// The variable that a selection copies, `?a` for both `?a` and `(?a AS ?b)`. Otherwise null.
const std::string* copied_variable(const Selection& selection);

/// Whether the expression aggregates, not counting sub-selects inside EXISTS.
bool has_aggregate(const Expression& expression);

/// Whether the query has GROUP BY or aggregates.
bool is_grouped(const Query& query);

/// Whether the query has `COUNT(DISTINCT *)`.
bool counts_distinct_rows(const Query& query);

}  // namespace sparqal
