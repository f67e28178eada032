// The files that a source imports, and the procedures that each can call.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// A file as the caller has found it.
struct ImportedFile {
  Source source;
  std::string identity;  ///< The same for every path to one file.
  std::string base;      ///< Of its relative IRIs.
  bool is_standard = false;
};

/// Finds what a file imports. `importer` is null for the source itself. Throws a `SourceError`.
using Importer = std::function<ImportedFile(const Import&, const ImportedFile* importer)>;

struct Module {
  std::optional<ImportedFile> file;  ///< The source itself has none.
  Procedure parsed;                  ///< Its spans are places in its own text.
  std::vector<const Module*> imports;
  Span imported_at;

  [[nodiscard]] bool is_standard() const { return file && file->is_standard; }
  [[nodiscard]] std::string name() const { return file ? file->source.name() : ""; }
};

struct Callee {
  const Module& module;
  const Definition& definition;
};

/// Each file is read once, however often the source is compiled. The spans of a linked tree point
/// into this, so it must outlive them.
class Modules {
 public:
  /// `identity` is that of the source itself.
  explicit Modules(Importer importer, std::string identity = "")
      : importer_(std::move(importer)), identity_(std::move(identity)) {}

  /// Reads all that the source imports. `known` has the prefixes that need no declaration.
  void load_imports(Module& source, const Prologue& known);

  /// In the order in which they were read.
  [[nodiscard]] const std::deque<Module>& imported() const { return imported_; }

  /// For a span in a module's text, one of the source. `cause` is the call of `procedure` that
  /// needs it or, with no procedure, the import.
  Span place(Span written, const Module& module, Span cause, const std::string& procedure);
  Span place(Span written, const Module& module) {
    return module.file ? place(written, module, module.imported_at, "") : written;
  }

 private:
  void load_imports(Module& module, const Prologue& known, const std::vector<std::string>& open);
  const Module& load(const Import& import, const Module& importer, const Prologue& known,
                     std::vector<std::string> open);

  Importer importer_;
  std::string identity_;
  std::deque<Module> imported_;
  std::map<std::string, const Module*> by_identity_;
  std::optional<std::vector<const Module*>> of_source_;
  std::deque<Provenance> provenances_;
};

/// The module's own procedure of that name or else, among those that it imports directly or through
/// others, the nearest.
Callee find_procedure(const std::string& name, const Module& caller, Span call);

/// Whether it only serves other procedures of the standard library.
inline bool is_private(const Callee& callee) {
  return callee.module.is_standard() && callee.definition.name.starts_with('_');
}

}  // namespace sparqal
