#include "cli/sparqalc/compile_command.hpp"

#include <cstdio>

#include "api/failure.hpp"
#include "api/files.hpp"
#include "api/translate.hpp"

namespace sparqal::cli {

void run(const CompileCommand& command) {
  refuse_overwriting(command.output, command.source);
  for (const std::string& file : command.plan.prefixes) refuse_overwriting(command.output, file);
  const Source source = read_source(command.source);
  if (source.text().starts_with("#@ sparqal-plan")) {
    throw failure(kBadInput, source.name() + ":1:1", "this is a plan, not a source",
                  "run it with `sparqal`");
  }

  Translation translation(source, command.source, command.plan, !command.check_only);
  if (!translation.has_all_parameters()) return;
  const std::string text = command.emit == "procedure" ? translation.procedure()
                           : command.emit == "algebra" ? translation.algebra()
                           : command.emit == "dot"     ? translation.dot()
                           : command.emit == "html"    ? translation.page()
                                                       : translation.plan();
  if (!command.check_only) write_output(command.output, text);
  if (command.explains) std::fputs(translation.explanation().c_str(), stderr);
}

}  // namespace sparqal::cli
