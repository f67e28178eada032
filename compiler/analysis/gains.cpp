#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The groups of an element that passes their rows on one by one, or else none.
template <class E>
auto passed_groups(E& element) {
  std::vector<walking::Like<Group, E>*> groups;
  auto* select = as<Query>(element);
  if (auto* group = as<Group>(element)) groups = {group};
  if (auto* graph = as<Graph>(element)) groups = {&graph->pattern};
  if (select != nullptr && is_row_wise(*select) && !contains<Read>(select->projection))
    groups = {&select->where};
  if (auto* alternatives = as<Union>(element)) {
    for (auto& branch : alternatives->branches) groups.push_back(&branch);
  }
  return groups;
}

Element gained_rows(Read rows, const Change& change) {
  if (!change.gained.empty()) rows.table = change.gained;
  if (!change.gained.empty() || change.keys.empty()) return {rows};
  const Columns columns = in_scope(Element{rows});
  NameSupply names(mentioned(rows));
  Read keys{change.keys};
  for (const std::string& column : change.key) {
    if (!has(rows.bindings, column, &Read::Binding::column))
      rows.bindings.push_back({column, variable(names.fresh(column))});
    keys.bindings.push_back(*std::ranges::find(rows.bindings, column, &Read::Binding::column));
  }
  return {select(columns, group_of(std::move(keys), std::move(rows)))};
}

}  // namespace

std::optional<std::vector<Group>> gains_of(const Group& pattern, const Changes& changes,
                                           const Shapes& shapes) {
  std::vector<Group> variants;
  for (std::size_t i = 0; i < pattern.elements.size(); ++i) {
    Element element = pattern.elements[i];
    if (!may_change({{element}}, kGains, changes, shapes)) continue;
    const std::vector<Group*> groups = passed_groups(element);
    if (const Read* rows = as<Read>(element)) {
      element = gained_rows(*rows, changes.at(rows->table));
      if (element == pattern.elements[i]) return std::vector{pattern};
    } else if (groups.empty()) {
      return std::nullopt;
    }
    for (Group* group : groups) {
      std::optional<std::vector<Group>> inner = gains_of(*group, changes, shapes);
      if (!inner) return std::nullopt;
      *group = union_of(std::move(*inner));
    }
    if (Union* alternatives = as<Union>(element)) {
      std::erase(alternatives->branches, no_rows());
      element = {union_of(std::move(alternatives->branches))};
    }
    variants.emplace_back(pattern).elements[i] = std::move(element);
  }
  return variants;
}

bool starts_whole(const Group& pattern, const std::function<bool(const Read&)>& is_whole) {
  return std::ranges::any_of(pattern.elements, [&](const Element& element) {
    if (const Read* rows = as<Read>(element)) return is_whole(*rows);
    const std::vector<const Group*> groups = passed_groups(element);
    return !groups.empty() && std::ranges::all_of(groups, [&](const Group* group) {
      return starts_whole(*group, is_whole);
    });
  });
}

bool is_positive_in(const Group& pattern, const std::string& table) {
  return std::ranges::all_of(pattern.elements, [&](const Element& element) {
    if (is<Read>(element) || !reads(element, table)) return true;
    const std::vector<const Group*> groups = passed_groups(element);
    return !groups.empty() && std::ranges::all_of(groups, [&](const Group* group) {
      return is_positive_in(*group, table);
    });
  });
}

}  // namespace sparqal
