#include "compiler/analysis/delta.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

bool is_positive_in(const Element& element, const std::string& table) {
  if (is<Read>(element) || !reads(element, table)) return true;
  if (const auto* group = as<Group>(element)) return sparqal::is_positive_in(*group, table);
  if (const auto* graph = as<Graph>(element)) return sparqal::is_positive_in(graph->pattern, table);
  if (const auto* alternatives = as<Union>(element)) {
    return std::ranges::all_of(alternatives->branches, [&](const Group& branch) {
      return sparqal::is_positive_in(branch, table);
    });
  }
  const auto* select = as<Query>(element);
  return select != nullptr && is_row_wise(*select) && !reads(select->projection, table) &&
         sparqal::is_positive_in(select->where, table);
}

/// Makes the element, which reads the table, read the frontier.
void turn_to_frontier(Element& element, const std::string& table, const std::string& frontier) {
  if (Read* read = as<Read>(element)) {
    read->table = frontier;
    return;
  }
  // A branch that does not read the table stays: the first round needs its rows.
  walk<Group>(element, [&](Group& group) {
    if (reads(group, table)) group = union_of(through_frontier(group, table, frontier));
    return false;
  });
}

}  // namespace

bool is_positive_in(const Group& pattern, const std::string& table) {
  return std::ranges::all_of(
      pattern.elements, [&](const Element& element) { return is_positive_in(element, table); });
}

std::vector<Group> through_frontier(const Group& pattern, const std::string& table,
                                    const std::string& frontier) {
  std::vector<Group> variants;
  for (std::size_t i = 0; i < pattern.elements.size(); ++i) {
    if (!reads(pattern.elements[i], table)) continue;
    turn_to_frontier(variants.emplace_back(pattern).elements[i], table, frontier);
  }
  return variants;
}

}  // namespace sparqal
