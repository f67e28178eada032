#include "compiler/optimise/restrict.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

class Restrictor {
 public:
  Restrictor(const Shapes& shapes, const Narrower& narrow) : shapes_(shapes), narrow_(narrow) {}

  /// The group always binds the keys' variables.
  void restrict(Group& group, const Read& keys) const {
    if (pass_down(group, keys, true)) return;
    const Names names = mentioned(keys);
    const Element rows = shapes_.of(Element{keys}).is_set()
                             ? Element{keys}
                             : Element{select_distinct(in_scope(Element{keys}), group_of(keys))};
    group.elements.insert(may_lead(group, names) ? group.elements.begin() : group.elements.end(),
                          rows);
  }

 private:
  /// Whether nothing looks at one of the variables before a join has bound it.
  [[nodiscard]] bool may_lead(const Group& group, Names open) const {
    for (const Element& element : group.elements) {
      if (is_joined(element)) {
        for (const std::string& name : shapes_.of(element).certain()) open.erase(name);
      } else if (!is<Filter>(element) && !common(mentioned(element), open).empty()) {
        return false;
      }
    }
    return true;
  }

  /// Restricts the elements that a store computes by themselves. Tells whether that was enough.
  /// Without `may_join` the group is looked up row by row, and only its tables can be narrowed.
  bool pass_down(Group& group, const Read& keys, bool may_join) const {
    std::vector<Names> bound;
    for (std::size_t i = 0; i < group.elements.size(); ++i)
      bound.push_back(bound_at(group, i, shapes_));
    const bool is_alone = std::ranges::count_if(group.elements, is_joined) == 1;
    bool is_done = false;
    for (std::size_t i = 0; i < group.elements.size(); ++i) {
      const Read part = narrowed(keys, bound[i]);
      if (part.bindings.empty()) continue;
      is_done = (pass_down(group.elements[i], part, may_join, is_alone) && part == keys) || is_done;
    }
    return is_done;
  }

  bool pass_down(Element& element, const Read& keys, bool may_join, bool is_alone) const {
    if (Read* rows = as<Read>(element)) {
      const std::optional<std::string> fewer = narrow_ ? narrow_(*rows, keys) : std::nullopt;
      rows->table = fewer.value_or(rows->table);
      return fewer.has_value();
    }
    if (is<Graph, Service>(element)) return false;
    if (Query* select = as<Query>(element)) return pass_down(*select, keys, may_join);
    const bool joins =
        may_join && !is<Filter, Bind>(element) &&
        (is<Minus>(element) || contains<Query>(element) || (is_alone && is_joined(element)));
    bool is_done = joins && is_joined(element) && !is<Triple, Values>(element);
    walk<Group>(element, [&](Group& inner) {
      const Read part = narrowed(keys, shapes_.unfiltered(inner.elements).certain());
      is_done = is_done && part == keys;
      if (joins && !part.bindings.empty() && !is<Optional>(element)) restrict(inner, part);
      else pass_down(inner, part, joins);
      return false;
    });
    return is_done;
  }

  bool pass_down(Query& select, const Read& keys, bool may_join) const {
    if (!keeps_groups_apart(select)) return false;
    const Renaming sources = sources_of(select, mentioned(keys), shapes_);
    Read inner{keys.table};
    for (const Read::Binding& cell : keys.bindings) {
      const auto source = sources.find(cell.variable.text);
      if (source != sources.end() && !mentioned(inner).contains(source->second))
        inner.bindings.push_back({cell.column, variable(source->second)});
    }
    if (inner.bindings.empty()) return false;
    if (may_join) restrict(select.where, inner);
    else pass_down(select.where, inner, false);
    return may_join && inner.bindings.size() == keys.bindings.size();
  }

  const Shapes& shapes_;
  const Narrower& narrow_;
};

}  // namespace

Query restricted(const Query& query, const Read& keys, const Shapes& shapes,
                 const Narrower& narrow) {
  Query result = select(columns_of(query), group_of(query));
  Restrictor(shapes, narrow).restrict(result.where, keys);
  simplify(result, shapes);
  return result;
}

}  // namespace sparqal
