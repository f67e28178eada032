#include "compiler/compile.hpp"

#include "compiler/check/check.hpp"
#include "compiler/lower/assumption_check.hpp"
#include "compiler/lower/encode.hpp"
#include "compiler/lower/general_layouts.hpp"
#include "compiler/lower/hide_scratch.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/lower/snapshots.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/passes/pipeline.hpp"

namespace sparqal {
namespace {

/// Does in the plainest way whatever no pass has done better.
void complete(Algebra& algebra, const Context& context) {
  if (context.options.strategy == Strategy::Values) return;
  take_snapshots(algebra.body, Snapshot::Copy);
  algebra.layouts.merge(
      general_layouts(algebra.body, Shapes(algebra.body, context.assumed), context.options.store));
}

Block finish(Algebra algebra, const Context& context) {
  complete(algebra, context);
  return context.options.strategy == Strategy::Values ? algebra.body : encode(std::move(algebra));
}

Compilation optimised(Algebra algebra, const Options& options, const Adapter& adapter,
                      bool may_assume, bool keep_stages) {
  Compilation result;
  Context context{options, may_assume};
  const auto record = [&](std::string_view pass, const Algebra& now) {
    if (keep_stages) result.stages.push_back({std::string(pass), finish(now, context)});
  };
  record("lower", algebra);
  optimise(algebra, context, record);
  complete(algebra, context);
  if (adapter) adapter(algebra.body, Shapes(algebra.body, context.assumed));
  result.layouts = algebra.layouts;
  result.body = options.strategy == Strategy::Values ? algebra.body : encode(std::move(algebra));
  result.assumed = std::move(context.assumed);
  result.notes = std::move(context.notes);
  return result;
}

}  // namespace

Procedure check(const Source& source, const Options& options, bool need_parameters) {
  Procedure procedure = parse(source, options.prologue);
  bind_parameters(procedure, options, need_parameters);
  resolve_columns(procedure.body);
  check_scopes(procedure.body);
  return procedure;
}

Compilation compile(const Procedure& procedure, const Options& options, const Adapter& adapter,
                    bool keep_stages) {
  const Algebra algebra = lower(procedure.body, options);
  const bool may_assume =
      contains<Loop>(algebra.body) && !options.disabled_passes.contains(std::string(kAssumePass));
  Compilation result = optimised(algebra, options, adapter, may_assume, keep_stages);
  if (!result.assumed.empty()) {
    const Span span = result.body.front().span;
    Block general = optimised(algebra, options, adapter, false, false).body;
    result.body = {
        {Branch{assumptions_hold(result.assumed), std::move(result.body), std::move(general)},
         span}};
  }
  hide_scratch(result.body, options);
  result.prologue = procedure.prologue;
  return result;
}

}  // namespace sparqal
