// Whether a round's query can be nested in the next one's. A store may evaluate a sub-select once
// only if it can start a join with it. Anywhere else, it may evaluate the earlier rounds for each
// row.
#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Whether the table is read once, where it can start its join, and there is no `IF`, which a store
/// may get wrong among nested aggregates. With two reads, a planner may take minutes.
bool can_nest_rounds(const Group& round, const std::string& table);

}  // namespace sparqal
