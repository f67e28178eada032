// ORDER BY as an expression on two rows. `<` alone fails on IRIs, unbound cells and mixed types.
#pragma once

#include "compiler/expand/expansion.hpp"

namespace sparqal::emit {

/// A sort key as two columns that always compare: the kind of its value, and the value.
struct Comparable {
  /// In the order of ORDER BY.
  enum Kind { kNone, kBlankNode, kIriTerm, kNumeric, kNotANumber, kInstant, kOther };

  Term kind;
  Term value;
  bool descending = false;
};

/// Appends to `rows` the BINDs that compute the two columns.
Comparable make_comparable(const SortKey& key, Group& rows, Expansion& expansion);

/// -1, 0 or 1, as the other row sorts before this one, with it, or after it. `other` has the names
/// of the other row's columns.
Expression compare_rows(const std::vector<Comparable>& keys, const Renaming& other);

}  // namespace sparqal::emit
