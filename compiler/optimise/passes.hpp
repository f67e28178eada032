// The passes. Each has a file that shows what it does and says when that is safe.
#pragma once

#include "compiler/optimise/context.hpp"

namespace sparqal {

void simplify_queries(Algebra& algebra, Context& context);
void remove_dead_assignments(Algebra& algebra, Context& context);
void remove_dead_columns(Algebra& algebra, Context& context);
void read_in_place(Algebra& algebra, Context& context);
void inline_single_uses(Algebra& algebra, Context& context);
void recompute_wide_tables(Algebra& algebra, Context& context);
void recognise_fixpoint_tests(Algebra& algebra, Context& context);
void hoist_invariants(Algebra& algebra, Context& context);
void make_semi_naive(Algebra& algebra, Context& context);
void write_changes_only(Algebra& algebra, Context& context);
void rotate_loops(Algebra& algebra, Context& context);
void fuse_rounds(Algebra& algebra, Context& context);
void order_joins(Algebra& algebra, Context& context);
void probe_instead_of_minus(Algebra& algebra, Context& context);
void put_distinct_first(Algebra& algebra, Context& context);
void compute_early(Algebra& algebra, Context& context);
void promote_constants(Algebra& algebra, Context& context);
void slice_into_batches(Algebra& algebra, Context& context);
void fetch_remote_data(Algebra& algebra, Context& context);
void alternate_graphs(Algebra& algebra, Context& context);
void choose_compact_layouts(Algebra& algebra, Context& context);
void drop_after_last_use(Algebra& algebra, Context& context);

}  // namespace sparqal
