#include "compiler/expand/expand.hpp"

#include "compiler/check/check.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/expand/operators.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"

namespace sparqal {
namespace {

void keep_result_in(const std::string& graph, Block& block) {
  each<Return>(block, [&](Return& result) {
    if (result.query.form != Query::Form::Construct) {
      throw OptionError(
          "`--into` needs a source whose result is a graph\nhint: end it with `RETURN (CONSTRUCT "
          "...)`");
    }
    if (has(result.keeps, graph, &Keep::graph))
      throw OptionError("the source itself assigns the graph of `--into`");
    result.keeps.push_back({graph, std::exchange(result.query, ask({}))});
    result.is_silent = true;
  });
}

bool uses_arrays(const Block& block) {
  const auto is_on_arrays = [](const Call& call) {
    return call.kind == Call::Kind::BuiltIn &&
           (call.name == "LENGTH" || call.name == "GET" || call.name == "UNNEST");
  };
  return contains<Call>(block, is_on_arrays) || contains<PathSearch>(block) ||
         contains<Aggregate>(block, is_ordered) ||
         contains<Window>(block, [](const Window& window) { return is_ordered(window.function); });
}

bool has_extended_queries(const Block& block) {
  return uses_arrays(block) || contains<Window>(block) ||
         contains<Aggregate>(block, is_arg_extreme) ||
         contains<GroupKey>(block, &GroupKey::grouping);
}

/// Such a source goes to the store as it was written.
bool is_plain_query(const Block& block) {
  return block.size() == 1 && is<Return>(block[0]) && !contains<Keep>(block) &&
         !has_extended_queries(block);
}

void expand_queries(Block& block, bool tables_are_fetched) {
  if (!has_extended_queries(block)) return;
  const bool has_arrays = uses_arrays(block);
  each_query(block, normalise);
  for (const auto step : {adopt_order, expand_unnest, expand_cube, prepare_windows})
    expand_each_query(block, step);
  expand_each_query(block, [](Query& query, Expansion& place) { check_all_ordered(query, place); });
  expand_arg_extremes(block, tables_are_fetched);
  if (has_arrays) expand_array_functions(block);
}

}  // namespace

void expand(Procedure& procedure, const Options& options) {
  Block& block = procedure.body;
  expand_arguments(block);
  expand_changes(block);
  expand_conditions(block);
  // While a pattern has only the variables that the user wrote.
  if (contains<PathSearch>(block)) expand_each_query(block, prepare_path_search);
  name_graphs(block);
  if (options.into) keep_result_in(*options.into, block);
  if (!is_plain_query(block)) expand_label_service(block);
  if (contains<Recursion>(block)) graphs_to_tables(block);
  const bool tables_are_fetched = options.back_end.tables == Abilities::Tables::Fetched;
  expand_queries(block, tables_are_fetched);
  name_arguments(block);
  expand_mappings(block, tables_are_fetched);
  if (writes_graphs(block) && should_become_tables(block, options)) graphs_to_tables(block);
  resolve_columns(block);
}

}  // namespace sparqal
