#include "cli/arguments.hpp"
#include "cli/output.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/formats.hpp"
#include "cli/sparqal/serve_flags.hpp"
#include "cli/sparqal/spark_flags.hpp"
#include "cli/sparqal/store_flags.hpp"

namespace {

using namespace sparqal::cli;

void add_run_flags(CLI::App& app, RunCommand& command) {
  add_source_flags(app, command.source, "SOURCE_OR_PLAN", "What to run; - is standard input");
  auto* output = app.add_option("-o,--output", command.output,
                                "Write the answer here, in the format of the file's ending")
                     ->type_name("FILE");
  app.add_option("--format", command.format,
                 "table, tsv, csv, json or xml; for a graph turtle, ntriples, jsonld or rdfxml")
      ->type_name("NAME")
      ->check(one_of(format_names()));
  app.add_flag("--raw-csv", command.raw_csv,
               "In CSV, put no ' before a string that looks like a formula");
  app.add_option("--max-rounds", command.run.max_rounds,
                 "Fail if a loop takes more rounds (default: 100000)")
      ->type_name("N")
      ->check(positive_count());
  app.add_option("--timeout", command.timeout, "Fail if the run takes longer")
      ->type_name("SECONDS")
      ->check(number_in(CLI::PositiveNumber, "a number of seconds above 0"));
  app.add_option("--batch-size", command.run.batching.most_keys,
                 "The most keys in one request (default: 1000)")
      ->type_name("N")
      ->check(positive_count());
  app.add_option("--jobs", command.run.batching.jobs,
                 "How many batches to send at once (default: 1)")
      ->type_name("N")
      ->check(number_in(CLI::Range(1, 64), "a whole number from 1 to 64"));
  app.add_flag("--overwrite", command.run.overwrite,
               "Let the run replace a graph that has triples, or saved data");
  app.add_option("--report", command.report, "Write a page that shows the plan and each round")
      ->type_name("FILE");
  app.add_flag("--keep", command.run.keep, "Leave the scratch graphs in the store");
  app.add_flag("--trace", command.trace, "Show each step with its round, time and rows");
  app.add_flag("--stats", command.stats, "Sum up time and rows by source line");
  auto* clean =
      app.add_flag("--clean", command.clean, "Drop the scratch graphs of runs that were killed")
          ->excludes(output, "--table");
  auto* verify = app.add_flag("--verify", command.verify,
                              "Compute the answer in the embedded store too, and compare")
                     ->excludes(clean);
  app.add_flag("--check-store", command.check_store,
               "Try procedures with known answers, and say which target to use")
      ->excludes(clean, verify, output, "--table");
  app.add_option("--older-than", command.older_than_hours,
                 "With --clean: also of other machines' runs this old")
      ->type_name("HOURS")
      ->check(number_in(CLI::NonNegativeNumber, "a number of hours from 0 up"))
      ->needs(clean);
}

}  // namespace

int main(int argc, char** argv) {
  return exit_status("sparqal", [&] {
    CLI::App app("Runs a SPARQAL procedure, or its plan, on a triple store.", "sparqal");
    app.footer(R"(Examples:
  sparqal metro.rq --data metro.ttl
  sparqal plan.ru --endpoint http://localhost:3030/ds --format csv
  sparqal -e 'SELECT DISTINCT ?from { QVALUES(edges) }' --table edges=edges.csv -o starts.csv
  sparqal metro.rq --data metro.ttl --show reached --report metro.html
  sparqal metro.rq --spark 'local[*]' --data metro.nt.gz
  sparqal --serve --data metro.ttl
  sparqal --check-store --endpoint http://localhost:3030/ds
  sparqal --clean --endpoint http://localhost:3030/ds)");

    RunCommand command;
    add_run_flags(app, command);
    add_store_flags(app, command.store);
    add_spark_flags(app, command.spark);
    add_plan_flags(app, command.plan);
    add_serve_flags(app, command);
    if (!parse_arguments(app, {argv, argv + argc})) return;
    check_spark_flags(app, command);
    if ((command.clean || command.check_store) && !command.format.empty())
      print_text("sparqal: warning: `--format` is ignored, since there is no answer to write\n");
    if (command.clean) clean(command);
    else if (command.check_store) check_store(command);
    else if (command.serve) serve(command);
    else run(command);
  });
}
