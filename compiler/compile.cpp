#include "compiler/compile.hpp"

#include "compiler/check/check.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/optimise/optimise.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/encode/encode.hpp"
#include "emit/sparql/isolate/isolate.hpp"
#include "emit/sparql/lay_out/assumption_check.hpp"
#include "emit/sparql/lay_out/general_layouts.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/lay_out/watches.hpp"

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

/// From the tables that the passes leave to graphs. What no pass has done is done the plainest way.
Block complete(Algebra& algebra, const Context& context, const Adapter& adapter) {
  const Options& options = context.options;
  const bool is_stored = options.strategy != Strategy::Values;
  if (is_stored) {
    take_snapshots(algebra.body, Snapshot::Copy);
    algebra.layouts.merge(
        general_layouts(algebra.body, Shapes(algebra.body, context.assumed), options.store));
    if (options.counts_rows) count_rows(algebra.body);
  }
  watch_states(algebra);
  if (adapter) adapter(algebra.body, Shapes(algebra.body, context.assumed));
  return is_stored ? encode(algebra) : algebra.body;
}

Compilation optimised(Algebra algebra, const Options& options, const Adapter& adapter,
                      bool may_assume, bool keep_stages) {
  Compilation result;
  Context context{options, may_assume};
  const auto record = [&](std::string_view pass, Algebra now) {
    result.stages.push_back(
        {std::string(pass), complete(now, context, nullptr), context.notes.size()});
  };
  if (keep_stages) record("lower", algebra);
  optimise(algebra, context, [&](std::string_view pass, const Algebra& now) {
    if (keep_stages) record(pass, now);
  });
  result.body = complete(algebra, context, adapter);
  result.layouts = std::move(algebra.layouts);
  result.assumed = std::move(context.assumed);
  result.notes = std::move(context.notes);
  return result;
}

Compilation compile_tables(Block block, const Options& options, const Adapter& adapter,
                           bool keep_stages) {
  show_variables(block, options);
  const Algebra algebra = lower(std::move(block), options);
  const bool may_assume = contains<Loop>(algebra.body) && options.strategy == Strategy::Updates &&
                          !options.disabled_passes.contains(std::string(kAssumePass));
  Compilation result = optimised(algebra, options, adapter, may_assume, keep_stages);
  if (!result.assumed.empty()) {
    const Span span = result.body.front().span;
    Block general = optimised(algebra, options, adapter, false, false).body;
    result.body = {
        {Branch{assumptions_hold(result.assumed), std::move(result.body), std::move(general)},
         span}};
  }
  return result;
}

Compilation compile_graphs(Block block, const Options& options, const Adapter& adapter) {
  Algebra algebra{std::move(block)};
  lower_graphs(algebra.body, options);
  if (options.counts_rows) count_rows(algebra.body);
  watch_states(algebra);
  if (adapter) adapter(algebra.body, Shapes(algebra.body));
  return {.body = std::move(algebra.body)};
}

}  // namespace

Procedure check(const Source& source, const Options& options, bool need_parameters) {
  Procedure procedure = parse(source, options.prologue);
  Block& body = procedure.body;
  bind_parameters(procedure, options, need_parameters);
  name_graphs(body);
  resolve_columns(body);
  check_scopes(body);
  if (!procedure.has_all_parameters()) return procedure;

  procedure.mistakes = find_likely_mistakes(body);
  if (options.into) keep_result_in(*options.into, body);
  if (contains<Recursion>(body)) body = as_procedure(procedure).body;
  return procedure;
}

Procedure expand(Procedure procedure, const Options& options, bool may_sort) {
  if (procedure.has_all_parameters()) expand_extensions(procedure.body, options, may_sort);
  return procedure;
}

Procedure as_procedure(Procedure procedure) {
  if (!writes_graphs(procedure.body)) return procedure;
  graphs_to_tables(procedure.body);
  resolve_columns(procedure.body);
  return procedure;
}

Compilation compile(const Procedure& procedure, const Options& options, const Adapter& adapter,
                    bool keep_stages) {
  if (options.strategy != Strategy::Updates && contains<Keep>(procedure.body)) {
    throw OptionError("a graph can only be kept by updates to the store that has the data");
  }
  Compilation result =
      writes_graphs(procedure.body) && !is_for_tables(procedure.body, options)
          ? compile_graphs(procedure.body, options, adapter)
          : compile_tables(as_procedure(procedure).body, options, adapter, keep_stages);
  hide_scratch(result.body, options);
  result.prologue = procedure.prologue;
  result.is_split = options.strategy == Strategy::Remote;
  return result;
}

}  // namespace sparqal
