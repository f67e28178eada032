#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Ends the WHERE clause with the BIND, whose variable the rest of that clause does not see.
void end_with_bind(Query& query, Bind bind, NameSupply& names);

/// Splits a query in two. The result groups, and selects the keys and each aggregate by itself.
/// `query` keeps the rest, and its WHERE clause only the filters that were its HAVING.
Query lift_aggregates(Query& query, NameSupply& names);

/// The same, with the result as a sub-select of `query`.
void group_in_sub_select(Query& query, NameSupply& names);

}  // namespace sparqal
