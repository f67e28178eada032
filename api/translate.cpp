#include "api/translate.hpp"

#include <cstdio>

#include "api/failure.hpp"
#include "compiler/diagnostic.hpp"
#include "emit/print/statements.hpp"
#include "emit/views/views.hpp"

namespace sparqal::cli {

void blaming(const Source& source, const std::function<void()>& work) {
  try {
    work();
  } catch (const SourceError& error) {
    throw Failure(kBadInput, render(error.diagnostic(), source, "error"));
  }
}

Translation::Translation(const Source& source, const std::string& path, const PlanSettings& flags,
                         bool need_parameters)
    : source_(source), options_(options_of(flags, path)) {
  blaming(source_, [&] { checked_ = check(source_, options_, need_parameters); });
  aim_at(flags.target.empty() ? "standard" : flags.target);
  warn(procedure_.mistakes);
}

void Translation::aim_at(const std::string& target) {
  target_ = emit::target_named(target, options_.disabled_passes);
  // Under this strategy the variables are in the embedded store, and the target only has the data.
  const emit::Target computing =
      options_.strategy == Strategy::Remote ? emit::target_named("embedded") : target_;
  options_.store = computing.traits;
  options_.store.default_graph = target_.traits.default_graph;
  procedure_ = expanded(computing.sorts);
}

Procedure Translation::expanded(bool may_sort) {
  Procedure result;
  blaming(source_, [&] { result = expand(checked_, options_, may_sort); });
  return result;
}

void Translation::warn(const std::vector<Diagnostic>& warnings) const {
  for (const Diagnostic& warning : warnings)
    std::fputs(render(warning, source_, "warning").c_str(), stderr);
}

const Compilation& Translation::compilation(bool with_stages) {
  const bool is_first = !compilation_;
  if (!is_first && !with_stages) return *compilation_;
  std::vector<Diagnostic> warnings;
  const Adapter adapter = [&](Block& block, const Shapes& shapes) {
    emit::adapt(block, shapes, target_, options_.strategy, warnings);
  };
  blaming(source_, [&] { compilation_ = compile(procedure_, options_, adapter, with_stages); });
  if (is_first) warn(warnings);
  return *compilation_;
}

Procedure Translation::with_tables(const Procedure& expanded) {
  Procedure result;
  blaming(source_, [&] { result = as_procedure(expanded); });
  return result;
}

std::string Translation::procedure() {
  // A procedure is for any store.
  Procedure plain = with_tables(expanded(false));
  // A procedure keeps no graph. It can return one.
  Return& result = *as<Return>(plain.body.back());
  if (result.is_silent) {
    result = {result.keeps.back().query,
              false,
              false,
              false,
              {result.keeps.begin(), result.keeps.end() - 1}};
  }
  for (const Keep& keep : std::exchange(result.keeps, {})) {
    warn({{Fault::Unsupported, plain.body.back().span,
           "the procedure has this answer, but does not keep `<" + keep.graph + ">`"}});
  }
  return emit::print_procedure(plain);
}

std::string Translation::explanation() {
  return emit::explain(with_tables(procedure_), compilation(), source_, options_);
}

std::string Translation::dot() { return emit::print_dot(with_tables(procedure_).body, source_); }

std::string Translation::page(const std::string& run) {
  const Compilation& staged = compilation(true);
  return emit::print_page(source_, procedure_.body, staged, plan(), run);
}

std::string Translation::algebra() {
  return emit::print_algebra(compilation().body, compilation().prologue, source_);
}

std::string Translation::plan() {
  return emit::print_plan(compilation(), source_, target_,
                          settings_of(options_, procedure_.parameters));
}

}  // namespace sparqal::cli
