#include "api/compile/spark_stages.hpp"

#include "compiler/optimise/optimise.hpp"
#include "emit/spark/spark.hpp"

namespace sparqal::api {

emit::Compilation compile_for_spark(Procedure procedure, const Algebra& lowered,
                                    const Source& source, const Job& job, Verifier& verify) {
  std::vector<emit::spark::Variant> variants;
  const auto add_variant = [&](bool may_branch) {
    Context context{job.options, may_branch, job.needs_revisions()};
    Algebra algebra = lowered;
    context.record("lower", algebra);
    optimise(algebra, context);
    if (emit::spark::unfold(algebra, context)) optimise(algebra, context);
    verify(Stage::Optimise, algebra, context);
    variants.push_back({std::move(algebra), context.assumed});
    return context;
  };
  Context context = add_variant(true);
  if (!context.assumed.empty()) add_variant(false);
  std::string text = emit::spark::write_job(variants, procedure.prologue, source, job.options);
  return {.procedure = std::move(procedure),
          .body = std::move(variants[0].algebra.body),
          .plan = std::move(text),
          .assumed = std::move(context.assumed),
          .notes = std::move(context.notes),
          .revisions = std::move(context.revisions)};
}

}  // namespace sparqal::api
