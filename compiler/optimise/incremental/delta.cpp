#include "compiler/optimise/incremental/delta.hpp"

#include "compiler/analysis/effects.hpp"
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

/// Whether the expression is `name`, with terms that do not mention it added or subtracted.
bool adds_to(const Expression& expression, const std::string& name) {
  if (const std::string* lone = variable_name(expression)) return *lone == name;
  const Call* call = as<Call>(expression);
  if (call == nullptr || call->kind != Call::Kind::Operator || call->arguments.size() != 2)
    return false;
  if (call->name == "-") return adds_to(call->arguments[0], name);
  return call->name == "+" &&
         (adds_to(call->arguments[0], name) || adds_to(call->arguments[1], name));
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

bool is_monotone(const Step& step, const Head& head) {
  if (!is_positive_in(step.pattern, head.table)) return false;
  if (head.is_set() || !reads(step.pattern, head.table)) return true;

  Mentions mentions = count_mentions(step.pattern);
  const auto is_passed_on = [&](const std::string& name) {
    if (has(head.key, name)) return false;
    if (mentions[name] == 1) return true;
    return mentions[name] == 2 && mentions[head.offer] == 1 &&
           contains<Bind>(step.pattern, [&](const Bind& bind) {
             return bind.target.text == head.offer && adds_to(bind.value, name);
           });
  };
  return !contains<Read>(step.pattern, [&](const Read& read) {
    return read.table == head.table && std::ranges::any_of(read.bindings, [&](const auto& binding) {
             return binding.column == head.best && !is_passed_on(binding.variable.text);
           });
  });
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
