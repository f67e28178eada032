#include "api/compile/translation.hpp"

#include <array>

#include "emit/print/statements.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "emit/views/views.hpp"

namespace sparqal::api {

Translation::Translation(Source source, const std::string& path, const PlanSettings& settings,
                         WarningListener warn)
    : source_(std::move(source)), job_(job_of(settings, path)), warn_(std::move(warn)) {
  if (source_.text().starts_with("#@ sparqal-plan")) {
    throw Failure(kBadInput, source_.name() + ":1:1", "this is a plan, not a source",
                  "run it with `sparqal`");
  }
}

void Translation::aim_at(const std::string& target) {
  if (target == job_.sparql.target.name) return;
  api::aim_at(job_, target);
  compiled_.reset();
}

void Translation::go_by(Statistics statistics) {
  job_.options.statistics = std::move(statistics);
  compiled_.reset();
}

void Translation::fetch_variables() {
  job_.sparql.strategy = emit::Strategy::Values;
  job_.options.back_end = job_.sparql.abilities();
  compiled_.reset();
}

void Translation::keep_steps_in_queries() {
  job_.options.disabled_passes.insert(emit::kStoredSteps);
  api::aim_at(job_, std::string(job_.sparql.target.name));
  compiled_.reset();
}

/// Gives `work` a list for its warnings, and turns a fault into a failure that quotes the source.
template <class Work>
auto Translation::blaming(Work work) {
  std::vector<Diagnostic> warnings;
  try {
    auto result = work(warnings);
    tell(warnings);
    return result;
  } catch (const SourceError& error) {
    tell(warnings);
    throw Failure(error.diagnostic(), source_);
  } catch (...) {
    tell(warnings);
    throw;
  }
}

void Translation::tell(const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& warning : warnings) {
    // The library is as it is meant to be, whatever its arguments make it look like.
    const Provenance* in = warning.span.provenance;
    if (warning.fault == Fault::LikelyMistake && in != nullptr && in->is_standard) continue;
    const std::string text = render(warning, source_, "warning");
    if (warn_ && told_.insert(text).second) warn_({warning, text});
  }
}

emit::Compilation Translation::compile(const Job& job) {
  return blaming([&](auto& warnings) { return api::compile(source_, job, warnings); });
}

const emit::Compilation& Translation::compiled() {
  if (!compiled_) compiled_ = compile(job_);
  return *compiled_;
}

bool Translation::check(bool needs_parameters) {
  Job job = job_;
  job.needs_parameters = needs_parameters;
  job.stops_at_procedure = true;
  return compile(job).procedure.has_all_parameters();
}

std::vector<std::string> Translation::imported_paths() const {
  std::vector<std::string> paths;
  for (const Module& module : job_.modules->imported()) {
    if (!module.is_standard()) paths.push_back(module.name());
  }
  return paths;
}

Procedure Translation::with_tables() {
  Job job = job_;
  job.options.back_end.graphs = Abilities::Graphs::None;
  job.stops_at_procedure = true;
  return compile(job).procedure;
}

std::string Translation::text(std::string_view form) {
  return form == "procedure"     ? procedure()
         : form == "algebra"     ? algebra()
         : form == "dot"         ? dot()
         : form == "html"        ? page()
         : form == "explanation" ? explanation()
                                 : plan();
}

std::string Translation::procedure() {
  return blaming([&](std::vector<Diagnostic>& warnings) {
    Procedure plain = with_tables();
    if (job_.sparql.default_graph) {
      warnings.push_back({Fault::Unsupported, plain.body.front().span,
                          "the procedure does not record `--default-graph`",
                          "give it again when you run the procedure"});
    }
    return emit::print_plain_procedure(std::move(plain), warnings);
  });
}

std::string Translation::algebra() {
  return emit::print_algebra(compiled().body, compiled().procedure.prologue, source_);
}

std::string Translation::plan() { return compiled().plan; }

std::string Translation::explanation() {
  return emit::explain(compiled(), source_, job_.sparql.strategy, job_.is_for_spark);
}

std::string Translation::dot() {
  return blaming([&](auto& /*warnings*/) {
    return emit::print_dot(with_tables().body, emit::may_sort(job_.options, job_.sparql), source_);
  });
}

std::string Translation::page(const RunWriter& write_run) {
  std::string text;
  runtime::JsonWriter json(text);
  write_page_data(json, write_run);
  return emit::page_with(text);
}

void Translation::write_page_data(runtime::JsonWriter& json, const RunWriter& write_run) {
  Job job = job_;
  job.keeps_revisions = true;
  const emit::Compilation compilation = compile(job);
  const emit::PageContent content = page_content(compilation, source_, job.options, job.sparql);
  json.object([&] {
    json.key("name").string(source_.name());
    json.key("source").string(source_.text());
    json.key("statements").array(content.statements, [&](const auto& lines) {
      json.array(std::array{lines.first, lines.second},
                 [&](std::size_t line) { json.number(line); });
    });
    json.key("stages").array(content.steps, [&](const emit::PageContent::Step& step) {
      json.new_line().object([&] {
        json.key("pass").string(step.pass);
        json.key("notes").strings(step.notes);
        json.key("text").string(step.algebra);
      });
    });
    json.key("plan").string(compilation.plan);
    if (write_run) write_run(json.key("run"));
  });
}

}  // namespace sparqal::api
