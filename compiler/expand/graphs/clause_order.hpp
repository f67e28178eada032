// The order in which WITH RECURSIVE clauses are computed.
#pragma once

#include <vector>

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// A clause whose body reads tables.
struct Clause {
  Recursion recursion;
  Block helpers;  ///< They compute the repeated paths of the body.
  Span span;
};

/// Clauses that read each other, directly or through others. Most often it is one.
using Cycle = std::vector<Clause>;

/// Each cycle comes after those that it reads, and otherwise as written.
std::vector<Cycle> in_order_of_reading(std::vector<Clause> clauses);

/// The MAXRECURSION that holds for all clauses of the cycle, or 0.
std::uint64_t rounds_of(const Cycle& cycle);

}  // namespace sparqal
