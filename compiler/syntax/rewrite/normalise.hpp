#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// Spells out `*`, blank nodes and a trailing VALUES, and renames what `(... AS ?x)` shadows.
/// Afterwards a query is valid SPARQL 1.1, and a new variable in it changes no answer.
void normalise(Query& query);

/// `ASK { FILTER NOT EXISTS { P } }` is true when `ASK { P }` is false, which stores plan better.
void unwrap_negation(Ask& test);

}  // namespace sparqal
