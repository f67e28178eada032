#include "cli/sparqal/formats.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <filesystem>

namespace sparqal::cli {
namespace {

using api::Format;

struct NamedFormat {
  std::string_view name;
  Format format;
  std::array<std::string_view, 3> endings;
};

/// N-Triples is N-Quads too, and Turtle is TriG and N3.
constexpr auto kFormats = std::to_array<NamedFormat>({
    {"table", Format::Table, {}},
    {"tsv", Format::Tsv, {".tsv", ".tab"}},
    {"csv", Format::Csv, {".csv"}},
    {"json", Format::Json, {".json", ".srj"}},
    {"xml", Format::Xml, {".xml", ".srx"}},
    {"turtle", Format::Turtle, {".ttl", ".trig", ".n3"}},
    {"ntriples", Format::NTriples, {".nt", ".nq"}},
    {"jsonld", Format::JsonLd, {".jsonld", ".json"}},
    {"rdfxml", Format::RdfXml, {".rdf", ".owl", ".xml"}},
});

/// In lower case. Empty if it says nothing of the format.
std::string ending_of(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char c) { return std::tolower(c); });
  return ending == ".txt" || ending == ".out" ? "" : ending;
}

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names(kFormats.size());
  std::ranges::transform(kFormats, names.begin(), &NamedFormat::name);
  return names;
}

Format format_for(const api::Answer& answer, const RunCommand& command, Console& console) {
  const bool is_graph = std::holds_alternative<api::Triples>(answer);
  const std::string ending = ending_of(command.output);
  for (const auto& [name, format, endings] : kFormats) {
    const bool is_asked_for = command.format.empty()
                                  ? !ending.empty() && std::ranges::count(endings, ending) > 0
                                  : command.format == name;
    if (is_asked_for && api::is_for_graphs(format) == is_graph)
      return format == Format::Csv && command.raw_csv ? Format::RawCsv : format;
  }

  const bool is_on_terminal = prints_answer(command) && isatty(STDOUT_FILENO) != 0;
  if (!command.format.empty() || !ending.empty()) {
    const bool is_boolean = std::holds_alternative<bool>(answer);
    console.warn(
        fmt::format("{} is ignored, since it is no format for {}\nhint: `--format` takes {}",
                    command.format.empty() ? "the ending `" + ending + "`"
                                           : "`--format " + command.format + "`",
                    is_graph         ? "a graph; this is Turtle"
                    : is_boolean     ? "`true` or `false`"
                    : is_on_terminal ? "rows"
                                     : "rows; these are TSV",
                    is_graph ? "`turtle`, `ntriples`, `jsonld` or `rdfxml` for a graph"
                             : "`table`, `tsv`, `csv`, `json` or `xml` for `SELECT` and `ASK`"));
  }
  return is_graph ? Format::Turtle : is_on_terminal ? Format::Table : Format::Tsv;
}

}  // namespace sparqal::cli
