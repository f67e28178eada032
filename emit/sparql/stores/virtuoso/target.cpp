#include "emit/sparql/stores/target.hpp"

#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {

Target target() {
  return {.name = "virtuoso",
          .title = "Virtuoso",
          .traits = {.default_graph = StoreTraits::DefaultGraph::Union,
                     .merges_equal_numbers = true,
                     .loses_merged_strings = true,
                     .reads_placeholders = false,
                     .needs_own_predicates = true,
                     .write_cost = 40,
                     .writing_dominates = true,
                     .lookup = StoreTraits::Lookup::Indexed},
          .work_arounds =
              {
                  // Warnings are about what the user wrote, so they come first. Expressions come
                  // before patterns, whose rewrites hide what is known of variables.
                  {"warnings", warn_of_faults},
                  {"group-aliases", group_only_variables},
                  {"strict-tests", guard_tests},
                  {"strict-arguments", test_arguments},
                  {"unbound-keys", fence_unbound_keys},
                  {"copied-keys", fence_copied_keys},
                  {"exact-doubles", fetch_doubles_as_text},
                  {"typed-booleans", type_booleans},
                  {"strict-functions", correct_functions},
                  {"string-searches", correct_string_searches},
                  {"strict-aggregates", fail_on_missing_values},
                  {"extremes-by-text", find_extremes_by_text},
                  {"string-order", order_strings_as_text},
                  {"empty-sums", sum_nothing_to_zero},
                  {"arithmetic", compute_as_sparql},
                  {"blank-nodes", tell_blank_nodes},
                  {"relative-iris", resolve_iris},
                  {"narrow-strings", narrow_strings},
                  {"eager-choices", choose_eagerly},
                  {"same-term", keep_same_term_filters},
                  {"draws-per-row", draw_for_each_row},
                  {"well-formed-triples", skip_literal_subjects},
                  {"fenced-aggregates", lift_chosen_aggregates},
                  {"grouped-iris", keep_grouped_iris},
                  {"grouped-unions", group_unions_whole},
                  {"one-kind-of-string", merge_computed_strings},
                  {"merged-graphs", match_merged_graphs_once},
                  {"repeated-variables", compare_repeated_variables},
                  {"repeated-paths", match_repeated_paths_once},
                  {"tested-rows", compare_tested_rows},
                  {"isolated-values", isolate_values},
                  {"exists-row", give_exists_a_row},
                  {"fenced-expressions", fence_large_expressions},
                  {"tested-aggregates", fence_tested_aggregates},
                  {"optional-branches", fence_optional_branches},
                  {"optional-slices", keep_slices_optional},
                  {"empty-rows", mark_empty_rows},
                  {"bound-values", test_for_null},
              },
          .distrusts = {.graphs = true,
                        .patterns = true,
                        .computed_keys = true,
                        .repeated_rows = true,
                        .nested_optionals = true,
                        .silent_services = true},
          .own_graphs = {"http://www.openlinksw.com/schemas/virtrdf#", "http://www.w3.org/ns/ldp#"},
          .caps_rows = true,
          .plans_whole_request = true,
          .keeps_join_order = "DEFINE sql:select-option 'order'",
          .failing_update =
              "INSERT DATA { GRAPH <urn:sparqal:run-this-plan-with-sparqal> { [] a [] } }",
          .mathematics = in_own_functions};
}

}  // namespace sparqal::emit::virtuoso
