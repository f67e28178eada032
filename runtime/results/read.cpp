#include "runtime/results/read.hpp"

#include <fmt/core.h>
#include <simdjson.h>

#include <algorithm>

#include "runtime/errors.hpp"
#include "runtime/results/turtle.hpp"

namespace sparqal::runtime {
namespace {

Cell read_cell(simdjson::dom::object binding) {
  Cell cell{Cell::Kind::Literal, std::string(std::string_view(binding["value"]))};
  const std::string_view type = binding["type"];
  if (type == "uri") cell.kind = Cell::Kind::Iri;
  if (type == "bnode") cell.kind = Cell::Kind::Blank;
  if (cell.kind != Cell::Kind::Literal) return cell;
  if (type != "literal" && type != "typed-literal")
    throw simdjson::simdjson_error(simdjson::INCORRECT_TYPE);

  std::string_view text;
  if (binding["xml:lang"].get(text) == simdjson::SUCCESS) cell.language = text;
  if (cell.language.empty() && binding["datatype"].get(text) == simdjson::SUCCESS)
    cell.datatype = text;
  if (cell.xsd_type() == "string") cell.datatype.clear();
  return cell;
}

Table read_table(simdjson::dom::element root) {
  Table table;
  for (const std::string_view name : root["head"]["vars"].get_array())
    table.columns.emplace_back(name);
  for (const simdjson::dom::object solution : root["results"]["bindings"].get_array()) {
    Row& row = table.rows.emplace_back(table.columns.size());
    for (const auto [name, binding] : solution) {
      const auto column = std::ranges::find(table.columns, name);
      if (column != table.columns.end())
        row[static_cast<std::size_t>(column - table.columns.begin())] = read_cell(binding);
    }
  }
  return table;
}

[[noreturn]] void refuse(const std::string& document, std::string_view format) {
  constexpr std::size_t kShown = 200;
  throw RunError(
      RunError::Cause::Unreachable,
      fmt::format("the store's answer is cut off, or is not {}", format),
      document.empty()
          ? "it is empty"
          : "it ends: " + document.substr(document.size() - std::min(kShown, document.size())));
}

}  // namespace

Answer read_answer(const std::string& document, Form form) {
  if (form == Form::Graph) {
    std::optional<Triples> triples = read_turtle(document);
    if (!triples) refuse(document, "Turtle");
    return std::move(*triples);
  }
  try {
    simdjson::dom::parser parser;
    const simdjson::dom::element root = parser.parse(document);
    if (form == Form::Boolean) return static_cast<bool>(root["boolean"]);
    return read_table(root);
  } catch (const simdjson::simdjson_error&) {
    refuse(document, "a SPARQL result in JSON");
  }
}

Table with_columns(Table table, const std::vector<std::string>& columns) {
  if (table.columns == columns) return table;
  Table result{columns, std::vector<Row>(table.rows.size(), Row(columns.size())), table.is_capped};
  for (std::size_t to = 0; to < columns.size(); ++to) {
    const auto from = table.index_of(columns[to]);
    for (std::size_t row = 0; from < table.columns.size() && row < table.rows.size(); ++row) {
      result.rows[row][to] = std::move(table.rows[row][from]);
    }
  }
  return result;
}

}  // namespace sparqal::runtime
