#include "compiler/optimise/loops/closure.hpp"

#include "compiler/analysis/effects.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

bool is_same_join(Group first, const Group& second, const Columns& seen) {
  constexpr std::size_t kMostToPermute = 5;
  std::vector<std::size_t> order(first.elements.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
  const std::vector<Element> elements = first.elements;
  const bool commutes =
      order.size() <= kMostToPermute && std::ranges::none_of(elements, kIs<Optional, Minus, Bind>);
  do {
    for (std::size_t i = 0; i < order.size(); ++i) first.elements[i] = elements[order[i]];
    if (with_canonical_names(first, seen) == with_canonical_names(second, seen)) return true;
  } while (commutes && std::ranges::next_permutation(order).found);
  return false;
}

/// Whether the step joins a pair of the table, end to end, with another or with one of `edges`.
bool composes(const Group& step, const Group& edges, const Head& head) {
  if (contains<Element>(step, kIs<Optional, Minus, Bind>)) return false;
  for (std::size_t i = 0; i < step.elements.size(); ++i) {
    const Read* pair = as<Read>(step.elements[i]);
    if (pair == nullptr || pair->table != head.table || pair->bindings.size() != 2) continue;
    const bool keeps_first = pair->bindings[0].variable.text == pair->bindings[0].column;
    const Read::Binding& kept = pair->bindings[keeps_first ? 0 : 1];
    const std::string& middle = pair->bindings[keeps_first ? 1 : 0].variable.text;
    Group rest = step;
    rest.elements.erase(rest.elements.begin() + static_cast<std::ptrdiff_t>(i));
    if (kept.variable.text != kept.column || has(head.columns, middle) ||
        mentioned(rest).contains(kept.column))
      continue;
    rename(rest, {{middle, kept.column}});
    if (offered_table({rest}, head) == head.table || is_same_join(rest, edges, head.columns))
      return true;
  }
  return false;
}

}  // namespace

std::optional<Query> turned(const Assign& start, const Site& site, const std::string& column,
                            const Shapes& shapes) {
  const std::optional<Accumulation> growth =
      as_accumulation(start.table, site.assign().query, shapes);
  if (!growth || !growth->head.is_set() || growth->head.columns.size() != 2 ||
      !site.runs_to_its_fixpoint() || !site.assign().query.distinct ||
      !shapes.table(start.table).binds(names_in_scope(Element{start.query})))
    return std::nullopt;
  const Head& head = growth->head;
  const std::vector<Step> first = steps_of(start.query, head, shapes);
  if (first.size() != 1 || !is_deterministic(start.query, shapes)) return std::nullopt;
  const Group& edges = first[0].pattern;
  bool keeps_edges = growth->keeps_rows;
  bool grows = false;
  for (const Step& step : growth->steps) {
    if (step.had_novelty_test && !growth->keeps_rows) return std::nullopt;
    if (is_same_join(step.pattern, edges, head.columns)) keeps_edges = true;
    else if (composes(step.pattern, edges, head)) grows = true;
    else return std::nullopt;
  }
  if (!keeps_edges || !grows) return std::nullopt;
  const std::string middle = NameSupply(mentioned(start.query)).fresh("middle");
  Read so_far = head.rows_of(head.table);
  Read next = so_far;
  rename(so_far, {{head.columns[head.columns[0] == column ? 1 : 0], middle}});
  rename(next, {{column, middle}});
  Query edge = start.query;
  edge.distinct = false;
  Query query = head.combine(
      {group_of(head.rows_of(head.table)), group_of(so_far, as_sub_select(edge, next))});
  simplify(query, shapes);
  return query;
}

}  // namespace sparqal
