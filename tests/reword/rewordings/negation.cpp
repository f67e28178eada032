//     MINUS { P }     <=>     FILTER NOT EXISTS { P }     <=>     OPTIONAL { P } FILTER(!BOUND(?w))
//
// P must share a variable with its group. Each that it shares must be bound in every row on both
// sides, and the query must not mention its others elsewhere. The witness ?w is one of those.

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

enum class Idiom { Minus, NotExists, Optional };

struct Negation {
  Idiom idiom;
  Group pattern;
  Group rest;               ///< The group without the negation.
  std::ptrdiff_t position;  ///< It holds for the rows of this many elements of the rest.
};

Filter filter_unbound(const std::string& name) {
  return {operation("!", built_in("BOUND", variable(name)))};
}

std::optional<Negation> negation_at(Group group, std::ptrdiff_t at, const Shapes& shapes) {
  const Element element = group.elements[at];
  group.elements.erase(group.elements.begin() + at);
  if (const auto* minus = as<Minus>(element)) return {{Idiom::Minus, minus->pattern, group, at}};
  if (const auto* filter = as<Filter>(element)) {
    const auto* exists = as<Exists>(filter->condition);
    if (exists == nullptr || !exists->negated) return std::nullopt;
    return {{Idiom::NotExists, exists->pattern, group, std::ssize(group.elements)}};
  }
  if (const auto* optional = as<Optional>(element)) {
    for (const std::string& witness : shapes.of(optional->pattern).certain()) {
      Group rest = group;
      const auto test = std::ranges::find(rest.elements, Element{filter_unbound(witness)});
      if (test == rest.elements.end()) continue;
      const std::ptrdiff_t position = test < rest.elements.begin() + at ? at - 1 : at;
      rest.elements.erase(test);
      if (!mentioned(rest).contains(witness))
        return {{Idiom::Optional, optional->pattern, rest, position}};
    }
  }
  return std::nullopt;
}

/// Whether giving values to the `shared` variables first leaves the rows that have those values.
bool can_be_probed(const Group& pattern, const Names& shared, const Shapes& shapes) {
  const auto has_gap = [&](const Group& group) {
    return !shapes.unfiltered(group.elements).binds(common(mentioned(group), shared));
  };
  const auto is_unfit = [&](const Query& query) {
    return !is_row_wise(query) || !shapes.of(query).binds(common(mentioned(query), shared));
  };
  return !contains<Element>(pattern, kIs<Optional, Minus, Bind, Values, Graph>) &&
         !contains<Exists>(pattern) && !contains<Path>(pattern, repeats) &&
         !contains<Group>(pattern, has_gap) && !contains<Query>(pattern, is_unfit);
}

/// `outside` has the variables that the query mentions outside the group.
bool fits_every_idiom(const Negation& negation, Names outside, const Shapes& shapes) {
  const Shape before =
      shapes.unfiltered(std::span(negation.rest.elements).first(negation.position));
  outside.merge(mentioned(negation.rest));
  const Names shared = common(mentioned(negation.pattern), outside);
  return !common(shared, in_scope(negation.pattern)).empty() && !before.has_no_rows &&
         before.binds(shared) && is_deterministic(negation.pattern, shapes) &&
         can_be_probed(negation.pattern, shared, shapes);
}

/// A variable that only the pattern binds, and in every row. If it has none, it gets one.
std::string witness_of(Group& pattern, const Group& rest, const Draft& draft) {
  const Names taken = mentioned(rest);
  for (const std::string& name : draft.shapes.of(pattern).certain()) {
    if (!taken.contains(name)) return name;
  }
  std::string name = draft.variable_names().fresh("found");
  append(pattern, Bind{{boolean(true)}, variable(name)});
  return name;
}

Group written_as(Idiom idiom, Negation negation, const Draft& draft) {
  Group& pattern = negation.pattern;
  Group& group = negation.rest;
  const auto insert = [&](Element element) {
    group.elements.insert(group.elements.begin() + negation.position, std::move(element));
  };
  switch (idiom) {
    case Idiom::Minus: insert({Minus{pattern}}); break;
    case Idiom::NotExists: insert({filter_not_exists(pattern)}); break;
    case Idiom::Optional:
      insert({filter_unbound(witness_of(pattern, group, draft))});
      insert({Optional{pattern}});
      break;
  }
  return group;
}

}  // namespace

Offers negate_another_way(Draft& draft) {
  Offers offers;
  for (const Place& place : draft.groups()) {
    if (!place.stands_alone()) continue;
    Group& group = *place.group;
    const Names outside = mentioned_outside(*place.whole, group);
    for (std::ptrdiff_t at = 0; at < std::ssize(group.elements); ++at) {
      const std::optional<Negation> found = negation_at(group, at, draft.shapes);
      if (!found || !fits_every_idiom(*found, outside, draft.shapes)) continue;
      for (const Idiom idiom : {Idiom::Minus, Idiom::NotExists, Idiom::Optional}) {
        if (idiom == found->idiom) continue;
        offers.emplace_back(
            [&, idiom, negation = *found] { group = written_as(idiom, negation, draft); });
      }
    }
  }
  return offers;
}

}  // namespace sparqal::reword
