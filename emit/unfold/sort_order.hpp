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
  /// Whether a kind is a string, which Virtuoso compares far faster than a stored number.
  bool has_text_kinds = false;

  /// What the column `kind` holds for such a value.
  [[nodiscard]] Term mark(Kind of) const {
    return has_text_kinds ? string_literal(std::to_string(of)) : integer(of);
  }
};

/// Appends to `rows` the BINDs that compute the two columns.
Comparable make_comparable(const SortKey& key, bool has_text_kinds, Group& rows,
                           Expansion& expansion);

/// 1, or 0 for a number or instant that the store cannot compare with a proper one: it is malformed
/// or, on some stores, NaN or infinite.
Expression is_comparable(const Comparable& key);

/// -1, 0 or 1, as the other row sorts before this one, with it, or after it. `other` has the names
/// of the other row's columns.
Expression compare_rows(const std::vector<Comparable>& keys, const Renaming& other);

}  // namespace sparqal::emit
