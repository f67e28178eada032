// What lets the runner send an update in parts.
#pragma once

#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit {

/// The variables by whose values the rows of the update may be dealt into parts. None if the target
/// takes any number of triples, or if the rows may be others each time.
Columns part_variables(const Statement& update, const Target& target);

}  // namespace sparqal::emit
