#include "cli/sparqal/serve_flags.hpp"

namespace sparqal::cli {

void add_serve_flags(CLI::App& app, RunCommand& command) {
  const FlagGroup group{app, "Serving"};
  auto* serve = group.add("--serve", command.serve,
                          "Be a SPARQL endpoint that takes procedures, with a playground");
  for (const char* flag : {"SOURCE_OR_PLAN", "-e", "--table", "--param", "--output", "--format",
                           "--overwrite", "--report", "--keep", "--trace", "--stats", "--show",
                           "--into", "--clean", "--verify", "--check-store", "--spark"})
    serve->excludes(flag);

  server::Settings& flags = command.server;
  group.add("--port", flags.port, "N", "Where to listen; 0 is any free port (default: 7272)")
      ->needs(serve)
      ->check(number_in(CLI::Range(0, 65535), "a port from 0 to 65535"));
  group
      .add("--listen", flags.address, "ADDRESS",
           "Not 127.0.0.1, but this; it needs SPARQAL_SERVE_TOKEN")
      ->needs(serve);
  group.add("--allow-origin", flags.origins, "ORIGIN", "Let the pages of this site send queries")
      ->needs(serve);
  group.add("--max-runs", flags.most_runs, "N", "How many requests run at once (default: 4)")
      ->needs(serve)
      ->check(number_in(CLI::Range(1, 128), "a whole number from 1 to 128"));
  group
      .add("--max-request", flags.largest_request, "SIZE", "Refuse a larger request (default: 1M)")
      ->needs(serve)
      ->transform(size_in_bytes());
}

}  // namespace sparqal::cli
