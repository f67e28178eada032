#include "compiler/expand/expand.hpp"

#include "compiler/check/check.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/lower/lower.hpp"

namespace sparqal {
namespace {

bool uses_arrays(const Block& block) {
  const auto is_on_arrays = [](const Call& call) {
    return call.kind == Call::Kind::BuiltIn &&
           (call.name == "LENGTH" || call.name == "GET" || call.name == "UNNEST");
  };
  return contains<Call>(block, is_on_arrays) || contains<PathSearch>(block) ||
         contains<Aggregate>(block, is_ordered) ||
         contains<Window>(block, [](const Window& window) { return is_ordered(window.function); });
}

}  // namespace

void expand_extensions(Block& block, const Options& options, bool may_sort) {
  check_sorting_calls(block);
  const bool has_arrays = uses_arrays(block);
  if (has_arrays || contains<Window>(block) || contains<GroupKey>(block, &GroupKey::grouping)) {
    // The fields of a path's edges are the variables that the user wrote.
    expand_each_query(block, expand_path_search);
    each_query(block, normalise);
    std::vector steps{adopt_order, expand_unnest, expand_cube};
    // A window may be an ARRAY, and with no sorting an ARRAY numbers its elements with a window.
    if (may_sort && !options.disabled_passes.contains(std::string(kSortingPass))) {
      steps.insert(steps.end(), {sort_windows, sort_ordered_aggregates});
    } else {
      steps.insert(steps.end(), {expand_windows, expand_ordered_aggregates, expand_windows});
    }
    for (const auto step : steps) expand_each_query(block, step);
    if (has_arrays) expand_array_functions(block);
  }
  each<Call>(block, [](const Call& call) {
    if (call.kind != Call::Kind::BuiltIn || call.name != "OTHER") return;
    throw SourceError(Fault::BadWindow, call.span,
                      "`OTHER` stands only in the condition of `OVER (WHERE ...)`");
  });
  expand_mappings(block, options.strategy);
  resolve_columns(block);
}

}  // namespace sparqal
