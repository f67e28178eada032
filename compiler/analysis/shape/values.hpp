// What a variable may hold.
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "compiler/syntax/query.hpp"

namespace sparqal {

/// A set of the kinds below.
using Kinds = unsigned;
inline constexpr Kinds kUnbound = 1U;
inline constexpr Kinds kIri = 2U;
inline constexpr Kinds kBlank = 4U;
inline constexpr Kinds kDouble = 8U;
inline constexpr Kinds kOtherNumber = 16U;
inline constexpr Kinds kString = 32U;  ///< With no language tag.
inline constexpr Kinds kOtherLiteral = 64U;
inline constexpr Kinds kNumber = kDouble | kOtherNumber;
inline constexpr Kinds kResource = kIri | kBlank;
inline constexpr Kinds kLiteral = kNumber | kString | kOtherLiteral;
inline constexpr Kinds kBound = kResource | kLiteral;

/// A place in the data: the subjects or the objects of one predicate.
struct Origin {
  std::string graph;  ///< Empty for the default graph.
  std::string predicate;
  bool is_subject = false;

  bool operator==(const Origin&) const = default;
  bool operator<(const Origin& other) const {
    return std::tie(graph, predicate, is_subject) <
           std::tie(other.graph, other.predicate, other.is_subject);
  }
};

/// As an assumption, it says that a place has only the one kind or only the other.
inline constexpr Kinds kComparable = kNumber | kString;

/// That the data has only these kinds in these places. One ASK query can check it.
using Assumptions = std::map<Origin, Kinds>;

void add(Assumptions& to, const Assumptions& more);

struct Value {
  /// Proven, whatever the data.
  Kinds possible = 0;

  /// A finer account: as long as the `conditions` hold, the value is of the kinds `own`
  /// or is copied from one of the `origins`.
  Kinds own = 0;
  std::set<Origin> origins;
  Assumptions conditions;

  bool may_be_zero = false;
  /// If not empty, the value is zero only where this pattern has no match. See counts.hpp.
  std::string counted;

  static Value of(Kinds kinds) {
    return {.possible = kinds, .own = kinds, .may_be_zero = (kinds & kNumber) != 0};
  }
  static Value of(const Term& constant);

  [[nodiscard]] bool is(Kinds kinds) const { return (possible & ~kinds) == 0; }
  [[nodiscard]] bool is_bound() const { return is(kBound); }

  /// What the data must be like for the value to be of these kinds, if that can be said.
  [[nodiscard]] std::optional<Assumptions> needs_to_be(Kinds kinds) const;

  /// Widens the value to cover `other` too.
  void include(const Value& other);
  void keep_only(Kinds kinds);

  bool operator==(const Value&) const = default;
};

/// The value of a variable that both sides of a join may bind.
Value joined(const Value& left, const Value& right);

/// The variables of a pattern. One that is not listed is never bound.
using Variables = std::map<std::string, Value>;

Value value_of(const std::string& name, const Variables& variables);

/// `variables` are those of one row, also where the expression aggregates many.
/// `may_be_empty` tells whether an aggregate may get no rows.
Value value_of(const Expression& expression, const Variables& variables, bool may_be_empty = true);

/// Narrows the variables to what passes the filter.
void apply_filter(const Expression& condition, Variables& variables);

}  // namespace sparqal
