// The functions and aggregates that we add to SPARQL's for computing. docs/values.md defines them.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "compiler/syntax/query.hpp"

namespace sparqal {

/// A function on numbers that needs one of the store's own to be exact.
inline bool is_mathematical(const Call& call) {
  constexpr std::array<std::string_view, 5> kNames{"SQRT", "LN", "EXP", "POW", "MOD"};
  return call.kind == Call::Kind::BuiltIn && std::ranges::count(kNames, call.name) > 0;
}

inline bool is_least_or_greatest(const Call& call) {
  return call.kind == Call::Kind::BuiltIn && (call.name == "LEAST" || call.name == "GREATEST");
}

/// It stays in the table algebra, and each back end spells it in its own way.
inline bool is_added_function(const Call& call) {
  return is_mathematical(call) || is_least_or_greatest(call);
}

inline bool is_arg_extreme(const Aggregate& aggregate) {
  return aggregate.name == "ARG_MIN" || aggregate.name == "ARG_MAX";
}

/// Whether a POW has a real value, whatever numbers its variables hold.
inline bool is_real_power(const Call& power) {
  const Term* base = as<Term>(power.arguments[0]);
  const Term* exponent = as<Term>(power.arguments[1]);
  return (exponent != nullptr && exponent->qualifier == xsd("integer")) ||
         (base != nullptr && base->is(Term::Kind::Literal) && !base->text.starts_with('-'));
}

}  // namespace sparqal
