#include "emit/sparql/stores/target.hpp"

#include <stdexcept>

#include "compiler/analysis/effects.hpp"

namespace sparqal::emit {
namespace {

using DefaultGraph = StoreTraits::DefaultGraph;
using Lookup = StoreTraits::Lookup;

constexpr const char* kAll = "work-arounds";
constexpr const char* kPages = "pages";

}  // namespace

const std::vector<Target>& all_targets() {
  static const std::vector<Target> kTargets{
      {"standard", {}, {{"delayed-joins", fuseki::delay_inner_joins}}},
      {.name = "embedded",
       .traits = {.default_graph = DefaultGraph::Separate, .lookup = Lookup::Indexed},
       .sorts = true},
      {"fuseki",
       {.lookup = Lookup::ScansSubjects},
       {{"warnings", fuseki::warn_of_faults}, {"delayed-joins", fuseki::delay_inner_joins}}},
      {"oxigraph",
       {.lookup = Lookup::Indexed},
       {{"warnings", oxigraph::warn_of_faults},
        {"private-exists", keep_exists_private},
        {"round-decimals", oxigraph::round_decimals},
        {"counted-alternatives", oxigraph::count_every_alternative}}},
      {"virtuoso",
       {.default_graph = DefaultGraph::Union,
        .merges_equal_numbers = true,
        .loses_merged_strings = true,
        .indexes_predicates_first = true,
        .writing_dominates = true,
        .lookup = Lookup::Indexed},
       {
           // Warnings are about what the user wrote, so they come first. Expressions come before
           // patterns, whose rewrites hide what is known of variables.
           {"warnings", virtuoso::warn_of_faults},
           {"strict-tests", virtuoso::guard_tests},
           {"group-aliases", virtuoso::bind_group_aliases},
           {"distinct-sums", virtuoso::sum_distinct_rows},
           {"exact-doubles", virtuoso::fetch_doubles_as_text},
           {"typed-booleans", virtuoso::type_booleans},
           {"string-searches", virtuoso::correct_string_searches},
           {"strict-arithmetic", virtuoso::fail_on_non_numbers},
           {"strict-aggregates", virtuoso::fail_on_missing_values},
           {"exact-division", virtuoso::divide_exactly},
           {"extremes-by-text", virtuoso::find_extremes_by_text},
           {"string-order", virtuoso::order_strings_as_text},
           {"empty-sums", virtuoso::sum_nothing_to_zero},
           {"same-term", virtuoso::keep_same_term_filters},
           {"draws-per-row", virtuoso::draw_for_each_row},
           {"well-formed-triples", virtuoso::skip_literal_subjects},
           {"grouped-iris", virtuoso::keep_grouped_iris},
           {"grouped-unions", virtuoso::group_unions_whole},
           {"one-kind-of-string", virtuoso::merge_computed_strings},
           {"repeated-variables", virtuoso::compare_repeated_variables},
           {"repeated-paths", virtuoso::match_repeated_paths_once},
           {"private-exists", keep_exists_private},
           {"unbound-joins", virtuoso::compare_unbound_joins},
           {"spelt-out-minus", virtuoso::spell_out_minus},
           {"isolated-values", virtuoso::isolate_values},
           {"exists-row", virtuoso::give_exists_a_row},
           {"fenced-expressions", virtuoso::fence_large_expressions},
           {"tested-aggregates", virtuoso::fence_tested_aggregates},
           {"fenced-aggregates", virtuoso::fence_conditional_aggregates},
           {"optional-slices", virtuoso::keep_slices_optional},
       },
       /*caps_rows=*/true,
       /*plans_whole_request=*/true,
       "INSERT DATA { GRAPH <urn:sparqal:run-this-plan-with-sparqal> { [] a [] } }"},
  };
  return kTargets;
}

Target target_named(std::string_view name, const Names& disabled) {
  const auto found = std::ranges::find(all_targets(), name, &Target::name);
  if (found == all_targets().end()) throw std::out_of_range("no such target");
  const auto is_off = [&](std::string_view part) {
    return disabled.contains(kAll) || disabled.contains(std::string(part));
  };
  Target target = *found;
  std::erase_if(target.work_arounds,
                [&](const WorkAround& work_around) { return is_off(work_around.name); });
  if (is_off(kPages)) target.caps_rows = false;
  return target;
}

std::vector<std::string> work_around_names() {
  std::vector<std::string> names{kAll, kPages};
  for (const Target& target : all_targets()) {
    for (const WorkAround& work_around : target.work_arounds) {
      if (!has(names, work_around.name)) names.emplace_back(work_around.name);
    }
  }
  return names;
}

void adapt(Block& block, const Shapes& shapes, const Target& target, Strategy strategy,
           std::vector<Diagnostic>& warnings) {
  if (target.work_arounds.empty()) return;
  each<Statement>(block, [&](Statement& statement) {
    const Assign* assign = as<Assign>(statement);
    const Return* result = as<Return>(statement);
    const bool is_inward = (assign != nullptr && assign->route == Assign::Route::Inward) ||
                           (result != nullptr && result->is_remote);
    // The target is the store that has the data.
    if ((strategy == Strategy::Remote && !is_inward) || (result != nullptr && result->keeps_order))
      return;
    const bool tables_are_values = strategy != Strategy::Updates;
    const bool is_fetched =
        is<Return, Watch>(statement) || (assign != nullptr && tables_are_values);
    const Span span = is<Loop>(statement) ? as<Loop>(statement)->until_span : statement.span;
    each_own_query(statement, [&](Query& query) {
      if (is<Watch>(statement) && tables_are_values) return;
      const bool is_repeatable = is_deterministic(query, shapes);
      Adaptation adaptation{query, shapes, span, is_fetched, tables_are_values, warnings};
      for (const WorkAround& work_around : target.work_arounds) work_around.apply(adaptation);
      query.is_repeatable = is_repeatable;
    });
  });
}

}  // namespace sparqal::emit
