#include "api/compile/settings.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <cstdlib>

#include "api/failure.hpp"
#include "api/input/files.hpp"
#include "compiler/check/check.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/optimise/optimise.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/vocabulary/well_known_prefixes.hpp"
#include "emit/print/printer.hpp"
#include "emit/spark/spark.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "emit/views/views.hpp"

namespace sparqal::api {
namespace {

using emit::Strategy;

std::map<std::string, std::string> arguments_of(const std::vector<std::string>& assignments) {
  std::map<std::string, std::string> arguments;
  for (const std::string& assignment : assignments) {
    if (!utf8::is_valid(assignment.begin(), assignment.end()))
      refuse_usage("a `--param` is not valid UTF-8");
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos)
      refuse_usage(fmt::format("`--param {}` is not NAME=TERM", assignment));
    const std::size_t start = assignment.starts_with('$') ? 1 : 0;
    const std::string name = assignment.substr(start, equals - start);
    if (!arguments.emplace(name, assignment.substr(equals + 1)).second)
      refuse_usage(fmt::format("`--param {}` is given twice", name));
  }
  return arguments;
}

Prefixes prefixes_of(const std::vector<std::string>& choices) {
  Prefixes all;
  for (const std::string& choice : choices) {
    Prefixes more = wikidata_prefixes();
    if (choice != "wikidata") {
      const Source file = read_source(choice);
      try {
        more = parse_prefixes(file);
      } catch (const SourceError& error) {
        throw Failure(error.diagnostic(), file);
      }
    }
    more.merge(all);
    all = std::move(more);
  }
  return all;
}

void check_pass_names(const std::vector<std::string>& names) {
  std::vector<std::string> known = emit::work_around_names();
  known.emplace_back(kAssumePass);
  known.emplace_back(kMinusPass);
  known.emplace_back(emit::spark::kNativeTypesPass);
  known.emplace_back(emit::spark::kBucketsPass);
  known.emplace_back(emit::kSortingPass);
  known.emplace_back(emit::kPivotsPass);
  known.emplace_back(emit::kSmallPartitionsPass);
  std::ranges::move(emit::pass_names(), std::back_inserter(known));
  for (const std::string& name : names) {
    if (has(known, name)) continue;
    refuse_usage(
        fmt::format("there is no pass `{}`", name),
        did_you_mean(name, known, fmt::format("the passes are {}", fmt::join(known, ", "))));
  }
}

void refuse_flags_of_stores(const PlanSettings& flags) {
  const auto refuse_if = [](bool is_given, const char* flag) {
    if (is_given)
      refuse_usage(fmt::format("`{}` is for stores, and a Spark job cannot take it", flag));
  };
  refuse_if(!flags.strategy.empty(), "--strategy");
  refuse_if(flags.unroll.has_value(), "--unroll");
  refuse_if(!flags.default_graph.empty(), "--default-graph");
  refuse_if(!flags.into.empty(), "--into");
  refuse_if(!flags.shown.empty(), "--show");
}

}  // namespace

std::string absolute_iri(const std::string& flag, const std::string& text) {
  std::string iri =
      text.starts_with('<') && text.ends_with('>') ? text.substr(1, text.size() - 2) : text;
  const auto is_allowed = [](unsigned char c) {
    return c > ' ' &&
           std::string_view("<>\"{}|^`\\").find(static_cast<char>(c)) == std::string_view::npos;
  };
  const std::size_t colon = iri.find_first_of(":/?#");
  if (colon == 0 || colon == std::string::npos || iri[colon] != ':' ||
      !std::ranges::all_of(iri, is_allowed) || !utf8::is_valid(iri.begin(), iri.end())) {
    refuse_usage(fmt::format("`{}` takes an absolute IRI, not `{}`", flag, text));
  }
  return iri;
}

std::vector<std::string> target_names(bool with_spark) {
  std::vector<std::string> names;
  for (const emit::Target& target : emit::all_targets()) names.emplace_back(target.name);
  if (with_spark) names.emplace_back(emit::spark::kTarget);
  return names;
}

Job job_of(const PlanSettings& flags, const std::string& path) {
  check_pass_names(flags.disabled_passes);
  Job job{
      .options = {.optimise = flags.level != "0",
                  .disabled_passes = {flags.disabled_passes.begin(), flags.disabled_passes.end()},
                  .has_runner = flags.has_runner,
                  .shown = {flags.shown.begin(), flags.shown.end()},
                  .shows_all = flags.shows_all,
                  .arguments = arguments_of(flags.parameters),
                  .tables = flags.tables,
                  .prologue = {prefixes_of(flags.prefixes),
                               flags.base.empty() ? file_url(path)
                                                  : absolute_iri("--base", flags.base)}},
      .sparql = {.strategy = flags.strategy == "values"   ? Strategy::Values
                             : flags.strategy == "remote" ? Strategy::Remote
                                                          : Strategy::Updates,
                 .unroll = flags.unroll,
                 .counts_rows = flags.counts_rows,
                 .allows_unproven = flags.allows_unproven},
      .modules = flags.is_confined ? standard_modules() : modules_beside(path),
      .is_confined = flags.is_confined,
      .verifies = std::getenv("SPARQAL_VERIFY") != nullptr,
  };
  if (!flags.default_graph.empty())
    job.sparql.default_graph = absolute_iri("--default-graph", flags.default_graph);
  for (const std::string& graph : flags.from)
    job.dataset.defaults.push_back(iri(absolute_iri("default-graph-uri", graph)));
  for (const std::string& graph : flags.from_named)
    job.dataset.named.push_back(iri(absolute_iri("named-graph-uri", graph)));
  if (!flags.into.empty()) job.options.into = absolute_iri("--into", flags.into);
  if (job.options.into && job.options.into->starts_with(kScratchNamespace))
    refuse_usage("`--into` cannot name a scratch graph");
  if (job.sparql.unroll && job.sparql.strategy != Strategy::Updates) {
    refuse_usage("`--unroll` makes a plan that needs no runner, which takes `--strategy updates`");
  }
  job.is_for_spark = flags.target == emit::spark::kTarget;
  if (job.is_for_spark) refuse_flags_of_stores(flags);
  else aim_at(job, flags.target.empty() ? "standard" : flags.target);
  return job;
}

void aim_at(Job& job, const std::string& target) {
  job.sparql.target = emit::target_named(target, job.options.disabled_passes);
  job.options.back_end = job.sparql.abilities();
}

emit::Settings settings_of(const Job& job, const std::vector<Parameter>& parameters) {
  const Options& options = job.options;
  const emit::SparqlOptions& sparql = job.sparql;
  emit::Settings settings;
  if (!options.optimise) settings.emplace_back("-O", "0");
  if (sparql.strategy == Strategy::Values) settings.emplace_back("--strategy", "values");
  if (sparql.strategy == Strategy::Remote) settings.emplace_back("--strategy", "remote");
  if (options.into) settings.emplace_back("--into", *options.into);
  for (const std::string& name : options.shown) settings.emplace_back("--show", name);
  if (sparql.default_graph) settings.emplace_back("--default-graph", *sparql.default_graph);
  if (sparql.unroll) settings.emplace_back("--unroll", std::to_string(*sparql.unroll));
  for (const std::string& pass : options.disabled_passes) settings.emplace_back("--no-pass", pass);
  for (const Parameter& parameter : parameters) {
    if (parameter.value)
      settings.emplace_back("--param",
                            parameter.name.text + "=" + emit::spelt_out(*parameter.value));
  }
  return settings;
}

void refuse_contradictions(const PlanSettings& flags, const std::string& plan_target,
                           const emit::Settings& recorded, const Prefixes& prefixes) {
  const auto refuse = [](const std::string& flag, const std::string& value) {
    refuse_usage(fmt::format("the plan was not compiled with `{}{}{}`", flag,
                             flag == "-O" ? "" : " ", value),
                 "compile it again with that, or run the source");
  };
  if (!flags.tables.empty()) {
    refuse_usage("`--table` needs a source, since a plan has the rows of its tables in it",
                 "give `--table` to `sparqalc`, or run the source");
  }
  if (!flags.target.empty() && flags.target != plan_target) refuse("--target", flags.target);
  if (flags.level == "2" && has(recorded, emit::Settings::value_type("-O", "0"))) refuse("-O", "2");
  if (flags.strategy == "updates" &&
      has(recorded, "--strategy", &emit::Settings::value_type::first)) {
    refuse("--strategy", "updates");
  }

  Job job = job_of(flags, "-");
  Options& options = job.options;
  options.prologue.prefixes.insert(prefixes.begin(), prefixes.end());
  Procedure asked;
  for (const auto& entry : options.arguments)
    asked.parameters.push_back({{Term::Kind::Parameter, entry.first}});
  bind_parameters(asked, options, true);
  for (const auto& setting : settings_of(job, asked.parameters)) {
    if (!has(recorded, setting)) refuse(setting.first, setting.second);
  }
}

}  // namespace sparqal::api
