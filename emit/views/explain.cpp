#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/optimise.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/print/printer.hpp"
#include "emit/sparql/encode/rows_as_triples.hpp"
#include "emit/sparql/tune/passes.hpp"
#include "emit/views/views.hpp"

namespace sparqal::emit {
namespace {

std::string row_of(const Layout& layout) {
  Printer printer({});
  std::string text;
  for (const Triple& triple :
       row_template(layout, read("", layout.columns()).bindings, {Term::Kind::Blank})) {
    text += text.empty() ? printer.print(triple.subject) : " ;";
    text += " " + printer.print(triple.path.step);
    text += " " + printer.print(triple.object);
  }
  return text;
}

std::string storage_of(const std::string& table, const Compilation& compilation,
                       Strategy strategy) {
  if (const auto layout = compilation.layouts.find(table); layout != compilation.layouts.end()) {
    return fmt::format("a row is stored as `{}`\n    because {}", row_of(layout->second),
                       layout->second.reason);
  }
  if (count_assignments(compilation.body)[table] > 0) {
    const auto is_a_table = [&](const Assign& assign) {
      return assign.table == table && !assign.is_of_graph();
    };
    if (strategy == Strategy::Updates && contains<Assign>(compilation.body, is_a_table))
      return "stored as Parquet";
    return strategy == Strategy::Updates ? "stored as the triples that the source constructs"
                                         : "fetched, and held by the runner";
  }
  const std::string start = "`" + table + "` is ";
  for (const Note& note : compilation.notes) {
    if (note.is_change && note.text.starts_with(start + "not "))
      return note.text.substr(start.size());
  }
  return "not stored";
}

std::string explain_variables(const Compilation& compilation, Strategy strategy) {
  Columns tables;
  each<Assign>(compilation.procedure.body, [&](const Assign& assign) {
    if (!has(tables, assign.table)) tables.push_back(assign.table);
  });
  const std::size_t written = tables.size();
  for (const auto& entry : compilation.layouts) {
    if (!has(tables, entry.first)) tables.push_back(entry.first);
  }
  std::string text = tables.empty() ? "" : "Variables\n";
  for (std::size_t i = 0; i < tables.size(); ++i) {
    text += fmt::format("  {}{}: {}\n", tables[i], i < written ? "" : " (added)",
                        storage_of(tables[i], compilation, strategy));
  }
  return text;
}

std::string explain_assumptions(const Compilation& compilation) {
  std::string text = compilation.assumed.empty()
                         ? ""
                         : "\nChecked at the start of a run; other data takes the general steps\n";
  Printer printer(compilation.procedure.prologue);
  for (const auto& [origin, kinds] : compilation.assumed) {
    const char* wanted = (kinds & kResource) == kResource ? "no literal"
                         : kinds == (kIri | kLiteral)     ? "no blank node"
                         : (kinds & kIri) != 0            ? "an IRI"
                         : kinds == kComparable           ? "a number, or each is a string"
                         : (kinds & kNumber) != 0         ? "a number"
                                                          : "a string";
    text += fmt::format("  each {} of {} is {}\n", origin.is_subject ? "subject" : "object",
                        printer.print(iri(origin.predicate)), wanted);
  }
  return text;
}

std::string explain_passes(const Compilation& compilation, const Source& source,
                           bool is_for_spark) {
  std::string text = "\nPasses\n";
  Columns idle;
  for (const std::string& pass : is_for_spark ? optimising_passes() : pass_names()) {
    std::string lines;
    for (const Note& note : compilation.notes) {
      const auto [file, written] = written_at(note.span, source);
      const std::string called =
          &file == &source ? "" : fmt::format(", {}:{}", file.name(), file.position(written).line);
      const std::string line = fmt::format("    line {}{}: {}{}\n", source.position(note.span).line,
                                           called, note.is_change ? "" : "stopped: ", note.text);
      if (note.pass == pass && !note.is_outdated && lines.find(line) == std::string::npos)
        lines += line;
    }
    if (!lines.empty()) text += fmt::format("  {}\n{}", pass, lines);
    else if (pass != "simplify") idle.push_back(pass);
  }
  text += "  nothing to report:";
  for (std::size_t i = 0; i < idle.size(); ++i) text += (i % 5 == 0 ? "\n    " : " ") + idle[i];
  return text + "\n";
}

}  // namespace

std::vector<std::string> pass_names() {
  std::vector<std::string> names;
  for (const std::vector<std::string>& stage : {optimising_passes(), tuning_passes()}) {
    for (const std::string& name : stage) {
      if (!has(names, name)) names.push_back(name);
    }
  }
  return names;
}

std::string explain(const Compilation& compilation, const Source& source, Strategy strategy,
                    bool is_for_spark) {
  return explain_variables(compilation, strategy) + explain_assumptions(compilation) +
         explain_passes(compilation, source, is_for_spark);
}

}  // namespace sparqal::emit
