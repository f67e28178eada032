// Dataset clauses as GRAPH patterns.
#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// Rewrites FROM and FROM NAMED as GRAPH patterns, so that queries can be nested in each other.
/// Only a merge of several graphs stays a dataset clause.
void spell_out_dataset(Query& query);

/// Gives each query this dataset in place of its FROM and FROM NAMED, as the SPARQL Protocol has
/// it. The graphs that the source writes are no part of the data, and stay as readable as they
/// were.
void impose_dataset(Block& block, const Dataset& dataset);

/// Lets GRAPH see only the listed graphs.
void restrict_named_graphs(Query& query, const std::vector<Term>& named);

/// Moves the patterns that read the default graph into `GRAPH name { ... }`.
void redirect_default_graph(Query& query, const Term& name);
void redirect_default_graph(Group& pattern, const Term& name);

}  // namespace sparqal
