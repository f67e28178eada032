// Dataset clauses as GRAPH patterns.
#pragma once

#include "compiler/syntax/query.hpp"

namespace sparqal {

/// Rewrites FROM and FROM NAMED as GRAPH patterns, so that queries can be nested in each other.
/// Only a merge of several graphs stays a dataset clause.
void spell_out_dataset(Query& query);

/// Lets GRAPH see only the listed graphs.
void restrict_named_graphs(Query& query, const std::vector<Term>& named);

/// Moves the patterns that read the default graph into `GRAPH name { ... }`.
void redirect_default_graph(Query& query, const Term& name);
void redirect_default_graph(Group& pattern, const Term& name);

}  // namespace sparqal
