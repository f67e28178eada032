// What a pattern derives from the rows that are new.
#pragma once

#include "compiler/syntax/query.hpp"

namespace sparqal {

/// Whether each row of the pattern comes from rows of the table by joins alone, so that more rows
/// in the table only ever add to it. The table is not in OPTIONAL, MINUS, EXISTS or an aggregate.
bool is_positive_in(const Group& pattern, const std::string& table);

/// Patterns that together give all rows of a positive pattern that involve a row of `frontier`,
/// which is a part of `table`.
std::vector<Group> through_frontier(const Group& pattern, const std::string& table,
                                    const std::string& frontier);

}  // namespace sparqal
