#include "cli/arguments.hpp"
#include "cli/output.hpp"
#include "cli/sparqalc/compile_command.hpp"

int main(int argc, char** argv) {
  using namespace sparqal::cli;
  return exit_status("sparqalc", [&] {
    CLI::App app("Compiles a SPARQAL procedure to a plan in SPARQL 1.1 Update.", "sparqalc");
    app.footer(R"(Examples:
  sparqalc metro.rq -o plan.ru
  sparqalc metro.rq -O0 --emit algebra
  sparqalc metro.rq --explain --check
  sparqalc metro.rq --emit html -o metro.html
  sparqalc bfs.rq --param source=v:1 --target virtuoso -o plan.ru)");

    CompileCommand command;
    add_source_flags(app, command.source, "SOURCE", "The procedure; - is standard input");
    app.add_option("-o,--output", command.output, "Where to write (default: standard output)")
        ->type_name("FILE");
    app.add_option("--emit", command.emit, "plan (default), algebra, procedure, dot or html")
        ->type_name("WHAT")
        ->check(one_of({"plan", "algebra", "procedure", "dot", "html"}));
    app.add_flag("--check", command.check_only, "Only look for faults");
    app.add_flag("--explain", command.explains,
                 "Say how each variable is stored, and what each pass did");
    app.add_flag("--list-library", command.lists_library,
                 "Describe the procedures that IMPORT can take from the library")
        ->excludes("SOURCE", "-e");
    add_plan_flags(app, command.plan);
    if (parse_arguments(app, {argv, argv + argc})) run(command);
  });
}
