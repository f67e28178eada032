#pragma once

#include "compiler/syntax/query.hpp"

namespace sparqal {

/// Spells out `*`, blank nodes and a trailing VALUES, and renames what `(... AS ?x)` shadows.
/// Afterwards a query is valid SPARQL 1.1, and a new variable in it changes no answer.
void normalise(Query& query);

}  // namespace sparqal
