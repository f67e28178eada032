// Statements that assign graphs, and not solution variables.
#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// The names of the graphs that the statement itself writes. Until `expand`, each is `<iri>`.
std::vector<std::string*> written_graphs(Statement& statement);

/// Whether any statement writes a graph.
bool writes_graphs(const Block& block);

/// Whether a scratch graph gets triples that no filter can tell from the data.
bool writes_users_predicates(const Block& block);

/// Whether the template of a CONSTRUCT has a blank node, which is a new one for each solution.
bool mints_nodes(const Query& construct);

/// `CONSTRUCT { ?s ?p ?o } WHERE { GRAPH name { ?s ?p ?o } }`
Query copy_of_graph(const Term& name);

}  // namespace sparqal
