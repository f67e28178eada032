#include "api/compile/stages.hpp"

#include "api/compile/confine.hpp"
#include "api/compile/settings.hpp"
#include "api/compile/spark_stages.hpp"
#include "compiler/check/check.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/link/link.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/optimise/optimise.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "emit/sparql/plan/plan.hpp"
#include "emit/sparql/stages.hpp"
#include "emit/sparql/unfold/unfold.hpp"

namespace sparqal::api {

emit::Compilation compile(const Source& source, const Job& job, std::vector<Diagnostic>& warnings) {
  const Options& options = job.options;
  Verifier verify(job);

  // clang-format off
  Procedure procedure = parse(source, options.prologue);      verify(Stage::Parse, procedure);
  Prefixes imported = link(procedure, options, *job.modules); verify(Stage::Link, procedure);
  if (!job.dataset.empty()) impose_dataset(procedure.body, job.dataset);
  emit::drop_foreign_hints(procedure.body, job.sparql);
  check(procedure, options, job.needs_parameters, warnings);  verify(Stage::Check, procedure);
  procedure.prologue.prefixes.merge(imported);
  if (!procedure.has_all_parameters()) return {procedure};
  expand(procedure, options);                                 verify(Stage::Expand, procedure);
  if (job.is_confined) confine(procedure.body, job.sparql.target.name);
  if (job.stops_at_procedure) return {procedure};
  const Algebra lowered = lower(procedure.body, options);     verify(Stage::Lower, lowered);
  if (job.is_for_spark)
    return compile_for_spark(std::move(procedure), lowered, source, job, verify);

  // Where passes assume something of the data, a second branch is compiled that assumes nothing.
  const auto branch = [&](bool may_branch) {
    emit::SparqlContext context{{options, may_branch, job.needs_revisions()}, job.sparql, warnings,
                                procedure.prologue.base};
    Algebra algebra = lowered;          context.record("lower", algebra);
    optimise(algebra, context);         verify(Stage::Optimise, algebra, context);
    // The cut: nothing above knows of a store.
    const bool has_grown = emit::unfold(algebra, context);
    if (has_grown) optimise(algebra, context);
    verify(Stage::Unfold, algebra, context);
    emit::tune(algebra, context);       verify(Stage::Tune, algebra, context);
    emit::lay_out(algebra, context);    verify(Stage::LayOut, algebra, context);
    emit::adapt(algebra, context);      verify(Stage::Adapt, algebra, context);
    return std::pair(std::move(algebra), std::move(context));
  };
  auto [algebra, context] = branch(true);
  if (!context.assumed.empty()) {
    auto [general, its_context] = branch(false);
    emit::add_general_branch(algebra, context, std::move(general), its_context.layouts);
  }
  emit::isolate(algebra, context);      verify(Stage::Isolate, algebra);
  emit::encode(algebra, context);       verify(Stage::Encode, algebra);
  std::string plan = emit::write_plan(emit::skip_idle_updates(algebra.body, options, job.sparql),
                                      procedure.prologue, source, job.sparql,
                                      settings_of(job, procedure.parameters));
  // clang-format on

  return {std::move(procedure),         std::move(algebra.body),         std::move(plan),
          std::move(context.layouts),   std::move(context.assumed),      std::move(context.notes),
          std::move(context.revisions), std::move(context.wanted_counts)};
}

}  // namespace sparqal::api
