// A row that a pattern gained or lost is there for a *cause*: a row of one element, which changed.
// The cause is joined with what the other elements have or had, as far as it takes to reach the
// wanted variables. Leaving an element out only lets more rows through, so it is always allowed.

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

Sides opposite(Sides sides) { return sides == kBothSides ? sides : kBothSides & ~sides; }

bool may_have_no_steps(const Element& element) {
  return contains<Path>(element, [](const Path& path) {
    return path.kind == Path::Kind::ZeroOrMore || path.kind == Path::Kind::ZeroOrOne;
  });
}

/// The variables through which the element at `at` bears on the wanted ones.
Names links_of(const Group& group, std::size_t at, Names wanted) {
  for (std::size_t i = 0; i < group.elements.size(); ++i) {
    if (i != at && is_joined(group.elements[i])) wanted.merge(names_in_scope(group.elements[i]));
  }
  for (auto element = group.elements.rbegin(); element != group.elements.rend(); ++element) {
    const Bind* bind = as<Bind>(*element);
    if (bind != nullptr && wanted.contains(bind->target.text)) wanted.merge(mentioned(bind->value));
  }
  return wanted;
}

class Deriver {
 public:
  Deriver(const Changes& changes, const Shapes& shapes) : changes_(changes), shapes_(shapes) {}

  [[nodiscard]] std::vector<Group> touched(const Group& group, const Names& wanted,
                                           Sides sides) const {
    std::vector<Group> variants;
    for (std::size_t i = 0; i < group.elements.size(); ++i) {
      const Element& element = group.elements[i];
      if (!reads_changing(element, changes_)) continue;
      // Of a test, only the variables count that it shares with the row that it tests.
      const Names bound = bound_at(group, i, shapes_);
      const bool is_near = is_joined(element) && std::ranges::includes(bound, wanted);
      const Names links =
          common(bound, is_near || wanted.empty() ? wanted : links_of(group, i, wanted));
      for (const Group& cause : causes(element, links, sides))
        variants.push_back(around(group, wanted, sides, i, only(links, cause)));
    }
    return variants;
  }

  /// The group with `cause` in the place of one element or, if there is none, its envelope.
  [[nodiscard]] Group around(const Group& group, const Names& wanted, Sides sides, std::size_t at,
                             std::optional<Group> cause) const {
    if (wanted.empty() || (cause && cause->elements.empty())) return {};
    if (cause && shapes_.of(*cause).binds(wanted)) return std::move(*cause);
    Group result;
    for (std::size_t i = 0; i < group.elements.size(); ++i) {
      const Element& element = group.elements[i];
      const Bind* bind = as<Bind>(element);
      if (i == at && is_joined(element)) {
        append(result, *cause);
      } else if (is_joined(element)) {
        const Names links = common(shapes_.of(element).certain(), links_of(group, i, wanted));
        Group rows = envelope(element, links, sides);
        if (!rows.elements.empty()) append(result, std::move(rows));
      } else if (bind != nullptr && can_compute(bind->value, result)) {
        append(result, *bind);
      }
    }
    const Element kept{cause.value_or(Group{})};
    if (cause && !is_joined(group.elements[at])) result.elements.push_back(kept);
    keep_connected(result, cause ? names_in_scope(kept) : wanted);
    drop_dangling(result, wanted, kept);
    for (const Element& element : group.elements) {
      if (is<Filter>(element) && can_compute(as<Filter>(element)->condition, result))
        result.elements.push_back(element);
    }
    return result;
  }

 private:
  [[nodiscard]] std::vector<Group> causes(const Element& element, const Names& wanted,
                                          Sides sides) const {
    std::vector<Group> found;
    const auto add = [&](const Group& inner, Sides its_sides) {
      const Names shared = common(wanted, shapes_.unfiltered(inner.elements).certain());
      for (const Group& variant : touched(inner, shared, its_sides))
        found.push_back(only(shared, variant));
    };
    match(
        element.node, [&](const Read& rows) { found = changed_rows(rows, wanted, sides); },
        [&](const Group& inner) { add(inner, sides); },
        [&](const Union& ways) {
          for (const Group& branch : ways.branches) add(branch, sides);
        },
        [&](const Optional& optional) { add(optional.pattern, kBothSides); },
        [&](const Minus& minus) { add(minus.pattern, opposite(sides)); },
        [&](const Query& select) { found = touched(select, wanted, sides); },
        [&](const Graph& graph) {
          if (!touched(graph.pattern, {}, sides).empty()) found.emplace_back();
        },
        [&](const Service& /*unknown*/) { found.emplace_back(); },
        [&](const auto& /*a filter or a BIND*/) {
          const Exists* whole =
              is<Filter>(element) ? as<Exists>(as<Filter>(element)->condition) : nullptr;
          walk<Exists>(element, [&](const Exists& test) {
            add(test.pattern, &test != whole ? kBothSides : test.negated ? opposite(sides) : sides);
            return false;
          });
        });
    return found;
  }

  [[nodiscard]] std::vector<Group> touched(const Query& select, const Names& wanted,
                                           Sides sides) const {
    Query modifiers = select;
    modifiers.where = {};
    if (reads_changing(modifiers, changes_) || !keeps_groups_apart(select)) return {Group{}};
    const Renaming sources = sources_of(select, wanted, shapes_);
    std::vector<Group> variants =
        touched(select.where, values_of(sources), is_grouped(select) ? kBothSides : sides);
    for (Group& variant : variants) variant = as_columns(sources, std::move(variant));
    return variants;
  }

  [[nodiscard]] std::vector<Group> changed_rows(const Read& rows, const Names& wanted,
                                                Sides sides) const {
    const Change& change = changes_.at(rows.table);
    std::vector<Group> found;
    for (const Sides side : {kGains, kLosses}) {
      if ((sides & change.sides & side) == 0) continue;
      const Group part = one_side(narrowed(rows, wanted), change, side);
      if (!has(found, part)) found.push_back(part);
    }
    return found;
  }

  [[nodiscard]] Group one_side(Read rows, const Change& change, Sides side) const {
    const bool is_of_key = std::ranges::all_of(
        rows.bindings, [&](const Read::Binding& cell) { return has(change.key, cell.column); });
    if (rows.bindings.empty()) return {};
    if (side == kGains && !is_of_key) return gains_of(group_of(rows), changes_, shapes_)->at(0);
    rows.table = is_of_key ? change.keys : change.lost;
    return rows.table.empty() ? Group{} : group_of(std::move(rows));
  }

  /// Of a joined element: what it has or, for the sake of losses, had.
  [[nodiscard]] Group envelope(const Element& element, const Names& wanted, Sides sides) const {
    const auto of = [&](const Group& inner, const Names& names) {
      return only(names, around(inner, names, sides, inner.elements.size(), std::nullopt));
    };
    const auto either = [&](std::vector<Group> ways) {
      return has(ways, Group{}) ? Group{} : union_of(std::move(ways));
    };
    if (wanted.empty()) return {};
    if (const Group* inner = as<Group>(element)) return of(*inner, wanted);
    if (const Query* select = as<Query>(element)) {
      const Renaming sources = sources_of(*select, wanted, shapes_);
      return as_columns(sources, of(select->where, values_of(sources)));
    }
    if (const Union* alternatives = as<Union>(element)) {
      std::vector<Group> ways;
      for (const Group& branch : alternatives->branches) {
        if (!shapes_.of(branch).has_no_rows) ways.push_back(of(branch, wanted));
      }
      return either(std::move(ways));
    }
    if (const Read* rows = as<Read>(element)) {
      std::vector<Group> ways{group_of(narrowed(*rows, wanted))};
      if (reads_changing(element, changes_))
        std::ranges::move(changed_rows(*rows, wanted, sides & kLosses), std::back_inserter(ways));
      return either(std::move(ways));
    }
    // These mean the same under an EXISTS, which puts values for their variables.
    const Graph* graph = as<Graph>(element);
    const bool is_leaf =
        is<Triple, Values>(element) ||
        (graph != nullptr && std::ranges::all_of(graph->pattern.elements, kIs<Triple>));
    return is_leaf && !may_have_no_steps(element) ? Group{{element}} : Group{};
  }

  /// The pattern with no variables but those of `names` that it binds.
  [[nodiscard]] Group only(const Names& names, Group pattern) const {
    Renaming copies;
    for (const std::string& name : names) copies[name] = name;
    return as_columns(copies, std::move(pattern));
  }

  [[nodiscard]] Group as_columns(const Renaming& sources, Group pattern) const {
    const Names bound = shapes_.of(pattern).certain();
    Query rows{.where = std::move(pattern)};
    for (const auto& [column, source] : sources) {
      if (bound.contains(source))
        rows.projection.push_back(selection({variable(source)}, variable(column)));
    }
    return rows.projection.empty() ? Group{} : group_of(std::move(rows));
  }

  [[nodiscard]] bool can_compute(const Expression& value, const Group& rows) const {
    const Shape shape = shapes_.of(rows);
    return shape.binds(mentioned(value)) && may_run_on_more_rows(value, shape.variables, shapes_);
  }

  static Names values_of(const Renaming& sources) {
    Names names;
    for (const auto& entry : sources) names.insert(entry.second);
    return names;
  }

  static Names variables_of(const Element& element) {
    return is<Bind>(element) ? mentioned(element) : names_in_scope(element);
  }

  static void keep_connected(Group& group, Names reached) {
    const auto is_apart = [&](const Element& e) {
      return common(variables_of(e), reached).empty();
    };
    for (std::size_t round = 0; round < group.elements.size(); ++round) {
      for (const Element& element : group.elements) {
        if (!is_apart(element)) reached.merge(variables_of(element));
      }
    }
    std::erase_if(group.elements, is_apart);
  }

  /// Drops what only checks one variable, unless it searches for a constant, and an idle BIND.
  void drop_dangling(Group& group, const Names& wanted, const Element& kept) const {
    for (std::size_t i = group.elements.size(); i-- > 0;) {
      if (group.elements[i] == kept) continue;
      Group rest = group;
      rest.elements.erase(rest.elements.begin() + static_cast<std::ptrdiff_t>(i));
      const Element& element = group.elements[i];
      Names used = wanted;
      for (const Element& other : rest.elements) used.merge(variables_of(other));
      used = common(used, names_in_scope(element));
      const bool searches = contains<Triple>(element, [](const Triple& triple) {
        return !triple.subject.is_variable() || !triple.object.is_variable();
      });
      const bool feeds_bind = contains<Bind>(
          rest, [&](const Bind& bind) { return !common(mentioned(bind), used).empty(); });
      if (used.size() > 1 || searches || feeds_bind || !shapes_.of(rest).binds(used)) continue;
      group = std::move(rest);
      return drop_dangling(group, wanted, kept);
    }
  }

  const Changes& changes_;
  const Shapes& shapes_;
};

}  // namespace

std::vector<Group> touched_in(const Group& pattern, const Names& wanted, Sides sides,
                              const Changes& changes, const Shapes& shapes) {
  return Deriver(changes, shapes).touched(pattern, wanted, sides);
}

Group envelope_of(const Group& pattern, const Names& wanted, const Shapes& shapes) {
  return Deriver({}, shapes).around(pattern, wanted, kGains, pattern.elements.size(), std::nullopt);
}

}  // namespace sparqal
