#include "compiler/analysis/edits.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The values for which an anti-join removes a row.
std::optional<Query> removed_by(const Element& test, const Read& own, const Shapes& shapes) {
  const Filter* filter = as<Filter>(test);
  const Exists* exists = filter != nullptr ? as<Exists>(filter->condition) : nullptr;
  const auto is_plain = [](const Element& part) {
    return is<Read>(part) || (is<Triple>(part) && as<Triple>(part)->path.is_step());
  };
  const bool is_join = exists != nullptr && exists->negated &&
                       std::ranges::all_of(exists->pattern.elements, is_plain);
  if (!is<Minus>(test) && !is_join) return std::nullopt;
  const Group& pattern = is_join ? exists->pattern : as<Minus>(test)->pattern;
  const Names key = common(mentioned(own), names_in_scope(pattern));
  if (key.empty() || !shapes.of(pattern).binds(key) || !shapes.table(own.table).binds(key))
    return std::nullopt;
  return select_distinct({key.begin(), key.end()}, pattern);
}

}  // namespace

std::optional<Edit> as_edit(const Assign& assign, const Shapes& shapes,
                            const std::function<bool(const std::string&)>& is_wanted) {
  const Query& query = assign.query;
  if (assign.mode != Assign::Mode::Replace || assign.mapping || query.distinct ||
      !is_row_wise(query) || !can_be_nested(query) || contains<Expression>(query.projection))
    return std::nullopt;
  const Union* ways = sole<Union>(query.where);
  std::vector<Group> branches = ways != nullptr ? ways->branches : std::vector{query.where};
  for (auto branch = branches.begin(); branch != branches.end(); ++branch) {
    const Read* own = branch->elements.empty() ? nullptr : as<Read>(branch->elements[0]);
    if (own == nullptr || !is_wanted(own->table) ||
        !as_copy(select(columns_of(query), group_of(*own)), shapes))
      continue;
    Edit edit{own->table};
    for (const Element& test : std::span(branch->elements).subspan(1)) {
      if (std::optional<Query> keys = removed_by(test, *own, shapes)) edit.removed.push_back(*keys);
    }
    // Each removal changes what the next would read.
    if (edit.removed.size() + 1 != branch->elements.size() ||
        (edit.removed.size() > 1 && reads(edit.removed, edit.table)))
      continue;
    branches.erase(branch);
    if (!branches.empty()) edit.added = select(columns_of(query), union_of(std::move(branches)));
    if (edit.added || !edit.removed.empty()) return edit;
    break;
  }
  return std::nullopt;
}

}  // namespace sparqal
