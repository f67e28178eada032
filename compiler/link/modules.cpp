#include "compiler/link/modules.hpp"

#include <fmt/core.h>

#include "compiler/parse/parse.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {
namespace {

constexpr std::size_t kDeepestImport = 64;

void need_distinct_procedures(const Procedure& parsed) {
  Names seen;
  for (const Definition& definition : parsed.definitions) {
    if (seen.insert(definition.name).second) continue;
    throw SourceError(Fault::BadProcedure, definition.span,
                      fmt::format("the procedure `{}` is defined twice", definition.name));
  }
}

void need_only_declarations(const Procedure& parsed) {
  if (!parsed.body.empty()) {
    throw SourceError(Fault::BadImport, parsed.body.front().span,
                      "an imported file has no statements of its own", "put them in a `PROCEDURE`");
  }
  for (const Parameter& parameter : parsed.parameters) {
    if (parameter.value) continue;
    throw SourceError(Fault::BadImport, parameter.name.span,
                      fmt::format("`${}` needs a value: `--param` does not reach an imported file",
                                  parameter.name.text),
                      "make it a parameter of the procedures that use it");
  }
}

/// The module, those that it imports, those that they import, and so on. Each stands once.
std::vector<std::vector<const Module*>> by_distance(const Module& start) {
  std::vector<std::vector<const Module*>> levels{{&start}};
  std::set<const Module*> seen{&start};
  while (!levels.back().empty()) {
    std::vector<const Module*> next;
    for (const Module* module : levels.back()) {
      std::ranges::copy_if(module->imports, std::back_inserter(next),
                           [&](const Module* other) { return seen.insert(other).second; });
    }
    levels.push_back(std::move(next));
  }
  return levels;
}

}  // namespace

void Modules::load_imports(Module& source, const Prologue& known) {
  need_distinct_procedures(source.parsed);
  if (of_source_) {
    source.imports = *of_source_;
    return;
  }
  load_imports(source, known, {identity_});
  of_source_ = source.imports;
}

void Modules::load_imports(Module& module, const Prologue& known,
                           const std::vector<std::string>& open) {
  for (Import import : module.parsed.imports) {
    import.span = place(import.span, module);
    module.imports.push_back(&load(import, module, known, open));
  }
}

/// `open` has the files whose imports are being read.
const Module& Modules::load(const Import& import, const Module& importer, const Prologue& known,
                            std::vector<std::string> open) {
  ImportedFile file = importer_(import, importer.file ? &*importer.file : nullptr);
  if (has(open, file.identity)) {
    throw SourceError(Fault::BadImport, import.span,
                      fmt::format("`{}` imports itself, through a cycle of imports", import.name),
                      "move what both files need into a third");
  }
  if (open.size() > kDeepestImport) {
    throw SourceError(Fault::TooLarge, import.span,
                      fmt::format("imports nest more than {} deep", kDeepestImport));
  }
  if (const auto found = by_identity_.find(file.identity); found != by_identity_.end())
    return *found->second;

  Module& module = imported_.emplace_back(Module{.file = file, .imported_at = import.span});
  try {
    module.parsed = parse(file.source, {file.is_standard ? Prefixes{} : known.prefixes, file.base},
                          Ending::Optional);
    need_only_declarations(module.parsed);
    need_distinct_procedures(module.parsed);
  } catch (const SourceError& error) {
    const Diagnostic& fault = error.diagnostic();
    throw SourceError(fault.fault, place(fault.span, module), fault.message, fault.hint);
  }
  open.push_back(file.identity);
  load_imports(module, known, open);
  return *(by_identity_[file.identity] = &module);
}

Span Modules::place(Span written, const Module& module, Span cause, const std::string& procedure) {
  Span span = module.file ? cause : written;
  span.provenance =
      &provenances_.emplace_back(Provenance{module.file ? &module.file->source : nullptr, written,
                                            cause, procedure, module.is_standard()});
  return span;
}

Callee find_procedure(const std::string& name, const Module& caller, Span call) {
  std::vector<std::string> known;
  // The library comes last, so that a new procedure in it hides none of the user's.
  for (const bool is_standard : {false, true}) {
    for (const std::vector<const Module*>& modules : by_distance(caller)) {
      std::vector<Callee> found;
      for (const Module* module : modules) {
        for (const Definition& definition : module->parsed.definitions) {
          const Callee callee{*module, definition};
          if (module->is_standard() != is_standard || (is_private(callee) && !caller.is_standard()))
            continue;
          known.push_back(definition.name);
          if (definition.name == name) found.push_back(callee);
        }
      }
      if (found.size() == 1) return found[0];
      if (found.empty()) continue;
      throw SourceError(Fault::BadCall, call,
                        fmt::format("both `{}` and `{}` have a procedure `{}`",
                                    found[0].module.name(), found[1].module.name(), name),
                        "rename one of them");
    }
  }
  throw SourceError(Fault::BadCall, call, fmt::format("there is no procedure `{}`", name),
                    did_you_mean(name, known,
                                 "define it with `PROCEDURE`, or import it, as in `IMPORT graph;`; "
                                 "`sparqalc --list-library` shows what is built in"));
}

}  // namespace sparqal
