// Evaluating a pattern for many rows at once, where the standard evaluates it for one at a time:
// for each row that an EXISTS tests, or for each graph.
#pragma once

#include "emit/sparql/steps/steps.hpp"

namespace sparqal::emit {

struct Keys {
  /// Has each key once.
  Element rows;
  /// These tell the keys apart, and are always bound.
  Columns columns;
  /// The variables to which a key gives a value, if it has one.
  Names given;
};

/// Whether evaluating the pattern by itself and then joining it with some values of these variables
/// is the same as evaluating it with those values.
bool is_closed(const Element& pattern, const Names& given, const Shapes& shapes);

/// Makes the pattern give its rows for all keys, each with the columns of its key.
void thread_keys(Group& pattern, const Keys& keys, Steps& steps);

/// That the two are the same term, or that one is unbound.
Expression compatible(const Term& a, const Term& b);

}  // namespace sparqal::emit
