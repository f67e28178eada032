// Sources that assign graphs: the algebra, and WITH RECURSIVE.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// Whether any statement writes a graph, and not a solution variable.
bool writes_graphs(const Block& block);

/// Makes each graph that the source writes a scratch graph, wherever it is read. One that the user
/// keeps starts as a copy, if need be, and is handed over at the end.
void name_graphs(Block& block);

/// Proposition 1 of the SPARQAL paper: makes each graph a solution variable with a row a triple.
void graphs_to_tables(Block& block);

/// Whether the source is better compiled, or can only be compiled, by way of `graphs_to_tables`.
bool is_for_tables(const Block& block, const Options& options);

/// The other way to compile it: each assignment stays one update of its graph.
void lower_graphs(Block& block, const Options& options);

/// `CONSTRUCT { ?s ?p ?o } WHERE { GRAPH name { ?s ?p ?o } }`
Query copy_of_graph(const Term& name);

}  // namespace sparqal
