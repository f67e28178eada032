// The SPARQL back end: from the table algebra to the paper's algebra of graph updates. These are
// its stages in order, each in its own folder. plan/ then writes the text.
#pragma once

#include "compiler/algebra.hpp"
#include "emit/sparql/context.hpp"

namespace sparqal::emit {

/// Before `check`: removes the advice to one store's planner, unless that store is the target.
void drop_foreign_hints(Block& block, const SparqlOptions& options);

/// Rewrites what a plan cannot say: the operators and, under `--unroll`, the loops. Tells whether
/// that made statements, which the optimiser has then not seen.
bool unfold(Algebra& algebra, SparqlContext& context);

/// Runs the passes that serve SPARQL stores, and those that the strategy needs.
void tune(Algebra& algebra, SparqlContext& context);

/// Does in the plainest way what no pass has done: afterwards each table has a layout, no update
/// reads what it replaces, and FIXPOINT compares with a snapshot.
void lay_out(Algebra& algebra, SparqlContext& context);

/// Applies the target's work-arounds to each query. They change how it is put, not what it means.
void adapt(Algebra& algebra, SparqlContext& context);

/// Puts the algebra under a test of what its passes assumed, with `general` for any other data.
void add_general_branch(Algebra& algebra, SparqlContext& context, Algebra general,
                        Layouts general_layouts);

/// Keeps every query from seeing scratch data, of this run or of another, and applies
/// `--default-graph`.
void isolate(Algebra& algebra, const SparqlContext& context);

/// Tables to triples: each SELECT that is assigned becomes a CONSTRUCT, and each QVALUES a GRAPH.
/// Tables that the runner holds stay as they are.
void encode(Algebra& algebra, const SparqlContext& context);

}  // namespace sparqal::emit
