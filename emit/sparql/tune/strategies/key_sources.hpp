// Local patterns that say which values of a variable matter.
#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal::emit {

/// Patterns that every row of a group must join with. They are kept in connected parts, so that
/// asking for keys never multiplies two tables.
class KeySources {
 public:
  explicit KeySources(const Shapes& shapes) : shapes_(&shapes) {}

  /// Ignores a pattern that might give other rows the second time.
  void add(const Element& joined);

  /// What holds for a pattern that shares only these variables with the group.
  [[nodiscard]] KeySources only_for(const Names& variables) const;

  /// `SELECT DISTINCT` of as many of `wanted` as one part binds, in the rows that pass the filters.
  /// Nothing if no part binds any.
  [[nodiscard]] std::optional<Query> keys(const Names& wanted,
                                          const std::vector<Element>& filters) const;

 private:
  const Shapes* shapes_;
  std::vector<Group> parts_;
};

}  // namespace sparqal::emit
