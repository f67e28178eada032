// The passes that serve SPARQL stores. Each has a file that shows what it does and says when that
// is safe.
#pragma once

#include "emit/sparql/context.hpp"

namespace sparqal::emit {

/// In the order in which `tune` runs them. Two are the optimiser's, run once more.
std::vector<std::string> tuning_passes();

/// Of the pass after which tables have layouts.
inline constexpr std::string_view kLayoutsPass = "layouts";

/// Lets the plan check what it takes for the cells that a loop writes to be bound.
void assume_no_gaps(const Algebra& algebra, SparqlContext& context);

void recompute_wide_tables(Algebra& algebra, SparqlContext& context);
void fuse_rounds(Algebra& algebra, SparqlContext& context);
void order_joins(Algebra& algebra, SparqlContext& context);
void put_distinct_first(Algebra& algebra, SparqlContext& context);
void compute_early(Algebra& algebra, SparqlContext& context);
void promote_constants(Algebra& algebra, SparqlContext& context);
void break_into_steps(Algebra& algebra, SparqlContext& context);
void write_in_pieces(Algebra& algebra, SparqlContext& context);
void slice_into_batches(Algebra& algebra, SparqlContext& context);
void fetch_remote_data(Algebra& algebra, SparqlContext& context);
void alternate_graphs(Algebra& algebra, SparqlContext& context);
void choose_compact_layouts(Algebra& algebra, SparqlContext& context);
void drop_after_last_use(Algebra& algebra, SparqlContext& context);

}  // namespace sparqal::emit
