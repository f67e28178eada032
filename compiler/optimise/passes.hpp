// The passes that hold for any back end. Each has a file that shows what it does and says when that
// is safe.
#pragma once

#include "compiler/optimise/context.hpp"

namespace sparqal {

/// The two halves of `derive_changes`.
inline constexpr const char* kSemiNaivePass = "semi-naive";
inline constexpr const char* kChangesOnlyPass = "changes-only";
inline constexpr const char* kInPlacePass = "in-place";

void bring_to_normal_form(Algebra& algebra, Context& context);
void simplify_queries(Algebra& algebra, Context& context);
void remove_dead_assignments(Algebra& algebra, Context& context);
void remove_dead_columns(Algebra& algebra, Context& context);
void read_in_place(Algebra& algebra, Context& context);
void inline_single_uses(Algebra& algebra, Context& context);
void share_repeated_parts(Algebra& algebra, Context& context);
void recognise_fixpoint_tests(Algebra& algebra, Context& context);
void hoist_invariants(Algebra& algebra, Context& context);
void flatten_loops(Algebra& algebra, Context& context);
void compute_on_demand(Algebra& algebra, Context& context);
void derive_changes(Algebra& algebra, Context& context);
void rotate_loops(Algebra& algebra, Context& context);
void change_in_place(Algebra& algebra, Context& context);

}  // namespace sparqal
