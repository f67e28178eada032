#include "cli/sparqalc/compile_command.hpp"

#include <cstdio>

#include "api/compile/translation.hpp"
#include "api/failure.hpp"
#include "api/library/library.hpp"
#include "cli/output.hpp"
#include "cli/paths.hpp"

namespace sparqal::cli {

void run(CompileCommand command) {
  if (command.lists_library) return write_output(command.output, api::list_library());
  if (!command.source.is_given())
    api::refuse_usage("there is no SOURCE to compile", "see `sparqalc --help`");
  std::vector<std::string> inputs = command.source.files();
  inputs.insert(inputs.end(), command.plan.prefixes.begin(), command.plan.prefixes.end());
  refuse_clashes(inputs, {command.output});
  const Source source = command.source.read();

  command.plan.tables = command.source.read_tables();
  api::Translation translation(source, command.source.location(), command.plan, print_warning);
  if (command.check_only && !translation.check(false)) return;
  const std::string text = translation.text(command.emit);
  refuse_clashes(translation.imported_paths(), {command.output});
  if (!command.check_only) write_output(command.output, text);
  if (command.explains) std::fputs(translation.explanation().c_str(), stderr);
}

}  // namespace sparqal::cli
