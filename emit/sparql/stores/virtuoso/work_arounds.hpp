// Each is defined with the fault that it avoids. target.cpp has their names and their order.
#pragma once

#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit::virtuoso {

/// A LIMIT that only keeps a sub-select whole: more rows than one request can store or send.
inline constexpr std::uint64_t kNoLimit = 2'147'483'647;

/// An IF that computes both branches. Virtuoso's vectored evaluation often trips over a lazy one.
inline Expression either(Expression test, Expression then, Expression otherwise) {
  return custom("bif:either", {std::move(test), std::move(then), std::move(otherwise)});
}

/// Its `Spelling`.
Expression in_own_functions(const Call& call, const Variables& known);

void warn_of_faults(Adaptation& adaptation);
void compare_tested_rows(Adaptation& adaptation);
void skip_literal_subjects(Adaptation& adaptation);
void merge_computed_strings(Adaptation& adaptation);
void give_exists_a_row(Adaptation& adaptation);
void keep_slices_optional(Adaptation& adaptation);
void keep_same_term_filters(Adaptation& adaptation);
void match_repeated_paths_once(Adaptation& adaptation);
void guard_tests(Adaptation& adaptation);
void correct_string_searches(Adaptation& adaptation);
void group_unions_whole(Adaptation& adaptation);
void fence_large_expressions(Adaptation& adaptation);
void fence_unbound_keys(Adaptation& adaptation);
void fence_copied_keys(Adaptation& adaptation);
void fence_optional_branches(Adaptation& adaptation);
void mark_empty_rows(Adaptation& adaptation);
void fence_tested_aggregates(Adaptation& adaptation);
void lift_chosen_aggregates(Adaptation& adaptation);
void compute_as_sparql(Adaptation& adaptation);
void choose_eagerly(Adaptation& adaptation);
void test_for_null(Adaptation& adaptation);
void test_arguments(Adaptation& adaptation);
void correct_functions(Adaptation& adaptation);
void narrow_strings(Adaptation& adaptation);
void tell_blank_nodes(Adaptation& adaptation);
void resolve_iris(Adaptation& adaptation);
void sum_nothing_to_zero(Adaptation& adaptation);
void find_extremes_by_text(Adaptation& adaptation);
void order_strings_as_text(Adaptation& adaptation);
void keep_grouped_iris(Adaptation& adaptation);
void type_booleans(Adaptation& adaptation);
void draw_for_each_row(Adaptation& adaptation);
void fetch_doubles_as_text(Adaptation& adaptation);

}  // namespace sparqal::emit::virtuoso
