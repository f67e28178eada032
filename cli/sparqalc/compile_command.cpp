#include "cli/sparqalc/compile_command.hpp"

#include <cstdio>

#include "api/compile/translation.hpp"
#include "api/failure.hpp"
#include "api/input/files.hpp"
#include "cli/output.hpp"

namespace sparqal::cli {

void run(const CompileCommand& command) {
  refuse_overwriting(command.output, command.source);
  for (const std::string& file : command.plan.prefixes) refuse_overwriting(command.output, file);
  const Source source = api::read_source(command.source);
  if (source.text().starts_with("#@ sparqal-plan")) {
    throw api::Failure(api::kBadInput, source.name() + ":1:1", "this is a plan, not a source",
                       "run it with `sparqal`");
  }

  api::Translation translation(source, command.source, command.plan, print_warning);
  if (command.check_only && !translation.check(false)) return;
  const std::string text = command.emit == "procedure" ? translation.procedure()
                           : command.emit == "algebra" ? translation.algebra()
                           : command.emit == "dot"     ? translation.dot()
                           : command.emit == "html"    ? translation.page()
                                                       : translation.plan();
  if (!command.check_only) write_output(command.output, text);
  if (command.explains) std::fputs(translation.explanation().c_str(), stderr);
}

}  // namespace sparqal::cli
