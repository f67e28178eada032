// What must hold of a tree that the compiler has made. Each gives the first flaw, or nothing.
#pragma once

#include <string>

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// SPARQL's rules of scope and grouping. With `is_standard`, `(... AS ?x)` may not shadow a `?x`.
std::string flaw_in_scopes(const Block& block, bool is_standard);

/// Each QVALUES reads a table that is assigned, and binds columns that it has, each to a variable
/// of its own. With `has_starts`, every way to a read passes an assignment.
std::string flaw_in_tables(Block& block, bool has_starts);

}  // namespace sparqal
