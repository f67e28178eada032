#include "cli/arguments.hpp"

#include <fmt/format.h>

#include "api/failure.hpp"
#include "api/run/open_store.hpp"
#include "cli/describe.hpp"
#include "cli/output.hpp"

namespace sparqal::cli {

CLI::Validator one_of(const std::vector<std::string>& names) {
  return CLI::IsMember(names).description("").name(fmt::format("{}", fmt::join(names, " ")));
}

CLI::Validator positive_count() {
  const auto check = [](const std::string& text) -> std::string {
    const bool is_count = !text.empty() && text.size() <= 18 && text[0] != '0' &&
                          text.find_first_not_of("0123456789") == std::string::npos;
    return is_count ? "" : fmt::format("`{}` is not a whole number from 1 up", text);
  };
  return {check, ""};
}

/// The library's own message spells out the greatest double.
CLI::Validator number_in(const CLI::Range& range, const char* wanted) {
  const auto check = [=](const std::string& text) {
    return range(text).empty() ? "" : fmt::format("`{}` is not {}", text, wanted);
  };
  return {check, ""};
}

CLI::Validator size_in_bytes() {
  const auto convert = [](std::string& text) -> std::string {
    const std::optional<std::uint64_t> bytes = api::read_size(text);
    if (!bytes) return fmt::format("`{}` is not a size such as 500M, 4G or 1.5GiB", text);
    text = std::to_string(*bytes);
    return "";
  };
  return {convert, ""};
}

void add_source_flags(CLI::App& app, SourceFlags& flags, const char* operand, const char* help) {
  auto* file = app.add_option(operand, flags.path, help)->type_name("");
  app.add_option("-e", flags.text, "The source itself, in place of a file")
      ->type_name("TEXT")
      ->excludes(file);
  app.add_option("--table", flags.tables, "Give a solution variable the rows of a CSV or TSV file")
      ->type_name("NAME=FILE")
      ->allow_extra_args(false);
}

void add_plan_flags(CLI::App& app, api::PlanSettings& flags) {
  const FlagGroup group{app, "Shaping the plan"};
  group
      .add("--target", flags.target, "STORE",
           "standard, embedded, fuseki, virtuoso, oxigraph, rdf4j, blazegraph or spark")
      ->check(one_of(api::target_names(true)));
  group
      .add("--strategy", flags.strategy, "NAME",
           "updates (default); values or remote for a read-only endpoint")
      ->check(one_of({"updates", "values", "remote"}));
  group.add("-O", flags.level, "0|2", "0 translates directly; 2 (default) optimises")
      ->check(one_of({"0", "2"}));
  group.add("--no-pass", flags.disabled_passes, "NAME", "Turn one optimisation off")
      ->delimiter(',');
  group.add("--param", flags.parameters, "NAME=TERM", "Give a PARAM its value");
  group.add("--prefixes", flags.prefixes, "wikidata|FILE", "Declare prefixes");
  group.add("--base", flags.base, "IRI", "The base of relative IRIs (default: the source's URL)");
  group.add("--default-graph", flags.default_graph, "IRI",
            "The graph to take as the default graph");
  group.add("--unroll", flags.unroll, "N", "Replace each loop by N rounds")
      ->check(positive_count());
  group.add("--into", flags.into, "GRAPH", "Keep the final CONSTRUCT's triples in this graph");
  group.add("--show", flags.shown, "NAME", "Print this variable after each round")->delimiter(',');
  group.add("--allow-unproven", flags.allows_unproven,
            "Only warn of a query that the store is known to get wrong");
  group.add("--for-runner", flags.has_runner,
            "Add loops and checks where they pay, as a run of the source does");
  group.add("--count-rows", flags.counts_rows, "Let the plan count rows for --trace and --stats");
}

bool parse_arguments(CLI::App& app, std::span<char*> arguments) {
  app.set_version_flag("--version", app.get_name() + " " SPARQAL_VERSION);
  app.get_formatter()->column_width(32);
  app.allow_extras();
  if (arguments.size() == 3 && std::string_view(arguments[1]) == "--describe") {
    write_output("", describe(app, arguments[2]));
    return false;
  }
  try {
    app.parse(static_cast<int>(arguments.size()), arguments.data());
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    // A flag that has taken the next one for its value leaves that one's value over.
    if (app.remaining().empty() || error.get_name() == "ValidationError")
      api::refuse_usage(error.what(), fmt::format("see `{} --help`", app.get_name()));
  }
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    std::vector<std::string> known;
    for (const CLI::Option* option : app.get_options()) known.push_back(option->get_name());
    api::refuse_usage(fmt::format("did not expect `{}`", extra),
                      did_you_mean(extra.substr(0, extra.find('=')), known,
                                   fmt::format("see `{} --help`", app.get_name())));
  }
  return true;
}

}  // namespace sparqal::cli
