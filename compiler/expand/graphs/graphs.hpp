// Sources that assign graphs: the algebra, and WITH RECURSIVE.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// Makes each graph that the source writes a scratch graph, wherever it is read. One that the user
/// keeps starts as a copy, if need be, and is handed over at the end.
void name_graphs(Block& block);

/// Proposition 1 of the SPARQAL paper: makes each graph a solution variable with a row a triple.
void graphs_to_tables(Block& block);

/// Whether the source is better compiled, or can only be compiled, by way of `graphs_to_tables`.
/// Otherwise each assignment stays one update of its graph, and passes have no tables to act on.
bool should_become_tables(const Block& block, const Options& options);

}  // namespace sparqal
