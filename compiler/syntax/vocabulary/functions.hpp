// The built-in functions and aggregates.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace sparqal {

struct Function {
  enum class Result { Any, Iri, Blank, Number, String, Text, Boolean, Literal };
  enum class Role { Scalar, Aggregate, Ranking };

  std::string_view name;  ///< As the standard spells it.
  std::size_t least_arguments;
  std::size_t most_arguments;
  Result result;  ///< `String` has no language tag; `Text` may have one.
  Role role = Role::Scalar;
  bool deterministic = true;
};

std::span<const Function> all_functions();

/// The function with this name, in any case, or null.
const Function* find_function(std::string_view name);

}  // namespace sparqal
