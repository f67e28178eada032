// `normalise` gives a new name to what `(... AS ?x)` shadows, also where QVALUES binds it. In a
// source, QVALUES binds each column under its own name, and any other name takes a sub-select.
#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal::reword {

/// Gives the columns their own names back, if the query then normalises to what it is now.
void restore_shadows(Query& query);

/// Whether no QVALUES inside EXISTS needs such a sub-select, which would see the row that is
/// tested.
bool can_spell_reads(const Block& block);

/// Writes the sub-selects.
void spell_reads(Query& query);

}  // namespace sparqal::reword
