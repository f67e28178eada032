// How shapes combine under the operators of SPARQL.
#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// The one row that binds nothing.
inline Shape unit_shape() { return {{}, {Names{}}}; }

void join(Shape& left, const Shape& right);
void left_join(Shape& left, const Shape& right);

/// Widens `shape` to cover the rows of `other` too. Its keys hold for each by itself: for the
/// rows of both together, the caller must clear them.
void cover(Shape& shape, const Shape& other);

/// Keeps the variables `from`, under the names `to`, for each pair (to, from).
Shape project(const Shape& shape, const Renaming& copies);

/// Adds a key, unless a smaller one is known.
void add_key(Shape& shape, const Names& key);

}  // namespace sparqal
