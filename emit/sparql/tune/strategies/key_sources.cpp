#include "emit/sparql/tune/strategies/key_sources.hpp"

#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::emit {
namespace {

Columns bound_among(const Names& wanted, const Shape& shape) {
  Columns bound;
  std::ranges::copy_if(wanted, std::back_inserter(bound), [&](const std::string& name) {
    return shape.variables.contains(name) && shape.binds({name});
  });
  return bound;
}

}  // namespace

void KeySources::add(const Element& joined) {
  if (!is_deterministic(Group{{joined}}, *shapes_)) return;
  const Columns names = in_scope(joined);
  Group merged;
  std::erase_if(parts_, [&](const Group& part) {
    if (std::ranges::none_of(in_scope(part),
                             [&](const std::string& name) { return has(names, name); }))
      return false;
    merged.elements.insert(merged.elements.end(), part.elements.begin(), part.elements.end());
    return true;
  });
  merged.elements.push_back(joined);
  parts_.push_back(std::move(merged));
}

KeySources KeySources::only_for(const Names& variables) const {
  KeySources inner(*shapes_);
  for (const Group& part : parts_) {
    const Columns shared = bound_among(variables, shapes_->of(part));
    if (!shared.empty()) inner.parts_.push_back(group_of(select_distinct(shared, part)));
  }
  return inner;
}

std::optional<Query> KeySources::keys(const Names& wanted,
                                      const std::vector<Element>& filters) const {
  std::optional<Query> best;
  for (const Group& part : parts_) {
    const Shape shape = shapes_->of(part);
    const Columns bound = bound_among(wanted, shape);
    if (bound.size() <= (best ? best->projection.size() : 0)) continue;
    best = select_distinct(bound, part);
    for (const Element& filter : filters) {
      if (!contains<Exists>(filter) && shape.binds(mentioned(filter)) &&
          is_deterministic(Group{{filter}}, *shapes_)) {
        best->where.elements.push_back(filter);
      }
    }
  }
  return best;
}

}  // namespace sparqal::emit
