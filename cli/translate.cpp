#include "cli/translate.hpp"

#include <cstdio>

#include "cli/status.hpp"
#include "compiler/diagnostic.hpp"
#include "emit/print/statements.hpp"

namespace sparqal::cli {

void blaming(const Source& source, const std::function<void()>& work) {
  try {
    work();
  } catch (const SourceError& error) {
    throw Failure(kBadInput, render(error.diagnostic(), source, "error"));
  }
}

Translation::Translation(const Source& source, const std::string& path, const Shaping& flags,
                         bool need_parameters)
    : source_(source), options_(options_of(flags, path)) {
  aim_at(flags.target.empty() ? "standard" : flags.target);
  blaming(source_, [&] { procedure_ = check(source_, options_, need_parameters); });
}

void Translation::aim_at(const std::string& target) {
  target_ = emit::target_named(target, options_.disabled_passes);
  options_.store = target_.traits;
}

bool Translation::has_all_parameters() const {
  return std::ranges::all_of(procedure_.parameters,
                             [](const Parameter& p) { return p.value.has_value(); });
}

const Compilation& Translation::compilation() {
  if (compilation_) return *compilation_;
  std::vector<Diagnostic> warnings;
  const Adapter adapter = [&](Block& block, const Shapes& shapes) {
    emit::adapt(block, shapes, target_, options_.strategy, warnings);
  };
  blaming(source_, [&] { compilation_ = compile(procedure_, options_, adapter); });
  for (const Diagnostic& warning : warnings)
    std::fputs(render(warning, source_, "warning").c_str(), stderr);
  return *compilation_;
}

std::string Translation::procedure() const { return emit::print_procedure(procedure_); }

std::string Translation::algebra() {
  return emit::print_algebra(compilation().body, compilation().prologue, source_);
}

std::string Translation::plan() {
  return emit::print_plan(compilation(), source_, target_,
                          settings_of(options_, procedure_.parameters));
}

}  // namespace sparqal::cli
