// Procedure to algebra. `lower` runs the steps below in order.
#pragma once

#include "compiler/algebra.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// Takes the statements of a checked procedure.
Algebra lower(Block procedure, const Options& options);

/// Spells out `*`, blank nodes and a trailing VALUES, and renames what `(... AS ?x)` shadows.
/// Afterwards a query is valid SPARQL 1.1, and a new variable in it changes no answer.
void normalise(Query& query);

/// Rewrites FROM and FROM NAMED as GRAPH patterns, so that queries can be nested in each other.
/// Only a merge of several graphs stays a dataset clause.
void spell_out_dataset(Query& query);

/// Lets GRAPH see only the listed graphs.
void restrict_named_graphs(Query& query, const std::vector<Term>& named);

/// `ASK { FILTER NOT EXISTS { P } }` is true when `ASK { P }` is false, which stores plan better.
void unwrap_negation(Ask& test);

/// The last assignment to the variable that is returned, if one is.
Assign* returned_assignment(Block& block);

/// Moves the patterns that read the default graph into `GRAPH name { ... }`.
void redirect_default_graph(Query& query, const Term& name);

/// Makes the final query sort its rows as the returned assignment did.
void keep_returned_order(Block& block);

/// Gives each lifetime of a variable a table of its own. Afterwards two assignments share a name
/// only if some use may see either.
void separate_lifetimes(Block& block);

/// Replaces each loop by `rounds` copies of its body. Needs the snapshots.
void unroll(Block& block, std::uint64_t rounds);

/// The column that marks the answer of an unrolled plan that had too few rounds.
inline constexpr const char* kUnfinishedColumn = "sparqal_unfinished";

}  // namespace sparqal
