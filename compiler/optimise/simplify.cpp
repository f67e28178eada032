// A sub-select that only renames and computes, and a group that only brackets, hide from the store
// and from later passes that their patterns are plain joins:
//
//     { SELECT (?a AS ?b) { ?a :p ?c } } ?b :q ?d     ==>     ?b :p ?c . ?b :q ?d
//
// Safe because variables that the sub-select hid get names that nothing else has, and a filter only
// leaves its group if the group itself binds all that the filter can see.

#include "compiler/optimise/simplify.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/operators.hpp"

namespace sparqal {
namespace {

class Simplifier {
 public:
  Simplifier(const Query& query, const Shapes& shapes)
      : shapes_(shapes), mentions_(count_mentions(query)), names_(mentioned(query)) {}

  void simplify(Query& query, const Scope& scope) {
    // The sub-select under COUNT(DISTINCT *) says which variables count.
    if (Query* fence = sole<Query>(query.where); fence != nullptr && counts_distinct_rows(query)) {
      return simplify(*fence, scope);
    }
    simplify(query.where, {scope});
    merge_with_sub_select(query);
  }

 private:
  struct Place {
    Scope scope;
    bool is_optional = false;  ///< The group's filters see the left side of an OPTIONAL.
  };

  void simplify(Group& group, Place place) {
    for (Element& element : group.elements) simplify(element, place.scope);
    Group result;
    const bool alone = group.elements.size() == 1 && !place.is_optional;
    for (Element& element : group.elements) {
      Group* nested = as<Group>(element);
      const bool leads = std::ranges::all_of(result.elements, kIs<Filter>);
      if (nested != nullptr && (alone || can_splice(*nested, leads))) {
        std::ranges::move(nested->elements, std::back_inserter(result.elements));
      } else {
        result.elements.push_back(std::move(element));
      }
    }
    group = std::move(result);
    drop_idle_filters(group);
    drop_idle_binds(group);
    if (!place.scope.is_correlated) drop_copies(group);
  }

  /// `?a :p ?c BIND(?c AS ?b)` is `?a :p ?b`, if nothing after the BIND has `?c`.
  void drop_copies(Group& group) {
    for (std::size_t at = group.elements.size(); at-- > 0;) {
      const Bind* bind = as<Bind>(group.elements[at]);
      if (bind == nullptr || variable_name(bind->value) == nullptr) continue;
      const std::string from = *variable_name(bind->value);
      const std::string to = bind->target.text;
      const auto place = group.elements.begin() + static_cast<std::ptrdiff_t>(at);
      std::span earlier(group.elements.begin(), place);
      Mentions before = count_mentions(earlier);
      if (before[from] + 1 != mentions_[from] || before[to] > 0 ||
          !shapes_.unfiltered(earlier).binds({from}))
        continue;
      rename(earlier, {{from, to}});
      mentions_[to] += before[from] - 1;
      mentions_[from] = 0;
      group.elements.erase(place);
    }
  }

  /// A BIND that nothing reads, as when a column is not picked. Some stores lose an empty group.
  void drop_idle_binds(Group& group) {
    for (std::size_t at = group.elements.size(); at-- > 0 && group.elements.size() > 1;) {
      const Bind* bind = as<Bind>(group.elements[at]);
      if (bind == nullptr || mentions_[bind->target.text] != 1) continue;
      for (const auto& [name, count] : count_mentions(*bind)) mentions_[name] -= count;
      group.elements.erase(group.elements.begin() + static_cast<std::ptrdiff_t>(at));
    }
  }

  /// `FILTER(BOUND(?a))` or `FILTER(BOUND(?a) && ...)`, where the group always binds `?a`.
  void drop_idle_filters(Group& group) const {
    const auto tested = [](const Expression& condition) -> const std::string* {
      const Call* call = as<Call>(condition);
      return call != nullptr && call->name == "BOUND" ? variable_name(call->arguments[0]) : nullptr;
    };
    std::optional<Shape> shape;
    const auto is_idle = [&](const Expression& condition) {
      if (tested(condition) == nullptr) return false;
      if (!shape) shape = shapes_.unfiltered(group.elements);
      return shape->binds({*tested(condition)});
    };
    for (std::size_t at = group.elements.size(); at-- > 0;) {
      Filter* filter = as<Filter>(group.elements[at]);
      if (filter == nullptr) continue;
      Call* all = as<Call>(filter->condition);
      std::vector<Expression> parts =
          all != nullptr && all->name == "&&" ? all->arguments : std::vector{filter->condition};
      if (std::erase_if(parts, is_idle) == 0) continue;
      if (parts.empty())
        group.elements.erase(group.elements.begin() + static_cast<std::ptrdiff_t>(at));
      else filter->condition = all_of(std::move(parts));
    }
  }

  void simplify(Element& element, const Scope& scope) {
    if (Query* select = as<Query>(element)) {
      simplify(*select, scope);
      if (!can_unnest(*select, scope)) return;
      element = {unnest(std::move(*select))};
      if (!scope.is_correlated) drop_copies(*as<Group>(element));
    } else if (Triple* triple = as<Triple>(element)) {
      if (triple->path.kind == Path::Kind::Inverse && triple->path.parts[0].is_step())
        *triple = Triple{triple->object, triple->path.parts[0], triple->subject};
    } else if (Union* alternatives = as<Union>(element)) {
      std::vector<Group> branches;
      for (Group& branch : alternatives->branches) {
        simplify(branch, {scope});
        if (Union* inner = sole<Union>(branch)) {
          std::ranges::move(inner->branches, std::back_inserter(branches));
        } else if (branch != no_rows()) {
          branches.push_back(std::move(branch));
        }
      }
      Group either = union_of(std::move(branches));
      element = sole<Union>(either) != nullptr ? either.elements[0] : Element{either};
    } else if (!is<Service>(element)) {
      const Place place{scope.inside(element), is<Optional>(element)};
      walk<Group>(element, [&](Group& group) {
        simplify(group, place);
        return false;
      });
    }
  }

  static bool can_unnest(const Query& select, const Scope& scope) {
    if (!is_row_wise(select) || select.distinct) return false;
    // In EXISTS a variable may be given from outside, and then cannot be the target of a BIND.
    return (!scope.is_correlated && !contains<Exists>(select.projection)) || only_renames(select);
  }

  static bool only_renames(const Query& select) {
    Names copied;
    return std::ranges::all_of(select.projection, [&](const Selection& selection) {
      const std::string* name = copied_variable(selection);
      return name != nullptr && copied.insert(*name).second;
    });
  }

  /// The computed columns whose names are also used where they have no value yet.
  static Names mentioned_before_selected(const Query& select) {
    Names seen = mentioned(select.where);
    Names early;
    for (const Selection& selection : select.projection) {
      seen.merge(mentioned(selection.value));
      if (seen.contains(selection.target.text)) early.insert(selection.target.text);
    }
    return early;
  }

  Group unnest(Query select) {
    const Mentions inside = count_mentions(select);
    const Names too_early = mentioned_before_selected(select);
    for (const auto& [name, count] : inside) mentions_[name] -= count;

    // The old name of each variable of the WHERE clause, and its new one.
    Renaming renaming;
    for (const Selection& selection : select.projection) {
      if (!selection.value) renaming[selection.target.text] = selection.target.text;
    }
    Names computed;
    Names targets;
    for (const Selection& selection : select.projection) {
      if (!selection.value) continue;
      const std::string* copied = variable_name(*selection.value);
      const bool is_renaming = copied != nullptr && !targets.contains(*copied) &&
                               renaming.try_emplace(*copied, selection.target.text).second;
      targets.insert(selection.target.text);
      if (!is_renaming) computed.insert(selection.target.text);
    }
    for (const auto& entry : inside) {
      const std::string& name = entry.first;
      const bool clashes = targets.contains(name) ? too_early.contains(name) : mentions_[name] > 0;
      if (clashes && !renaming.contains(name)) renaming[name] = names_.fresh(name);
    }

    Group group = std::move(select.where);
    rename(group, renaming);
    // An expression sees the columns before it, under their own names.
    for (Selection& selection : select.projection) {
      if (!selection.value) continue;
      const bool is_computed = computed.contains(selection.target.text);
      rename(*selection.value, renaming);
      if (is_computed) append(group, Bind{std::move(*selection.value), selection.target});
      renaming.erase(selection.target.text);
    }
    for (const auto& [name, count] : count_mentions(group)) mentions_[name] += count;
    return group;
  }

  [[nodiscard]] bool can_splice(const Group& group, bool leads) const {
    const auto is_plain = [](const Element& e) { return is_joined(e) || is<Filter>(e); };
    if (!leads && !std::ranges::all_of(group.elements, is_plain)) return false;
    if (std::ranges::none_of(group.elements, kIs<Filter>)) return true;

    const Shape shape = shapes_.unfiltered(group.elements);
    return std::ranges::all_of(group.elements, [&](const Element& element) {
      const Filter* filter = as<Filter>(element);
      if (filter == nullptr) return true;
      return is_deterministic(filter->condition, shapes_) &&
             std::ranges::all_of(count_mentions(*filter), [&](const auto& entry) {
               return shape.binds({entry.first}) || mentions_.at(entry.first) == entry.second;
             });
    });
  }

  /// `SELECT ?a ?b { SELECT ?a ?b ... }` is the inner query.
  static void merge_with_sub_select(Query& outer) {
    Query* inner = sole<Query>(outer.where);
    if (inner == nullptr || !is_row_wise(outer) || inner->is_sliced()) return;
    const Columns columns = columns_of(outer);
    const auto is_column = [&](const std::string& name) { return has(columns, name); };
    if (contains<Expression>(outer.projection) || columns != columns_of(*inner) ||
        !std::ranges::all_of(mentioned(outer.order_by), is_column)) {
      return;
    }
    Query merged = std::move(*inner);
    merged.distinct = merged.distinct || outer.distinct;
    merged.dataset = std::move(outer.dataset);
    merged.order_by = std::move(outer.order_by);
    outer = std::move(merged);
  }

  const Shapes& shapes_;
  Mentions mentions_;
  NameSupply names_;
};

}  // namespace

void simplify(Query& query, const Shapes& shapes) {
  if (!has_operator(query)) Simplifier(query, shapes).simplify(query, {});
}

Group simplified(Group pattern, const Columns& seen, const Shapes& shapes) {
  Query query = select(seen, std::move(pattern));
  // Not the whole query: it would be merged with a sub-select.
  query.having.push_back({boolean(true)});
  simplify(query, shapes);
  return std::move(query.where);
}

Group with_canonical_names(Group pattern, const Columns& seen) {
  Renaming renaming;
  for (const std::string& name : seen) renaming[name] = name;
  each<Term>(pattern, [&](Term& term) {
    if (!term.is_variable()) return;
    term.text =
        renaming.try_emplace(term.text, "#" + std::to_string(renaming.size())).first->second;
  });
  return pattern;
}

void simplify_queries(Algebra& algebra, Context& /*context*/) {
  const Shapes shapes(algebra.body);
  each_query(algebra.body, [&](Query& query) { simplify(query, shapes); });
}

}  // namespace sparqal
