#include "runtime/formats/read.hpp"

#include <fmt/core.h>
#include <simdjson.h>

#include <algorithm>

#include "runtime/errors.hpp"
#include "runtime/formats/turtle.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime {
namespace {

Cell read_cell(simdjson::dom::object binding) {
  Cell cell{Cell::Kind::Literal, std::string_view(binding["value"])};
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
  if (cell.xsd_type() == "string") cell.datatype = {};
  return cell;
}

SharedRows read_table(simdjson::dom::element root, const Watchdog& watchdog) {
  Columns columns;
  for (const std::string_view name : root["head"]["vars"].get_array()) columns.emplace_back(name);
  auto table = std::make_shared<Table>(columns);
  std::vector<Cell> row;
  Pace pace(watchdog);
  for (const simdjson::dom::object solution : root["results"]["bindings"].get_array()) {
    pace.step();
    row.assign(columns.size(), {});
    for (const auto [name, binding] : solution) {
      if (const std::size_t column = table->index_of(name); column < row.size())
        row[column] = read_cell(binding);
    }
    table->add(row);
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

Answer read_answer(const std::string& document, Form form, const Watchdog& watchdog) {
  if (form == Form::Graph) {
    std::optional<Triples> triples = read_turtle(document, watchdog);
    if (!triples) refuse(document, "Turtle");
    return std::move(*triples);
  }
  try {
    simdjson::dom::parser parser;
    const simdjson::dom::element root = parser.parse(document);
    if (form == Form::Boolean) return static_cast<bool>(root["boolean"]);
    return Solutions{read_table(root, watchdog)};
  } catch (const simdjson::simdjson_error& error) {
    if (error.error() == simdjson::MEMALLOC) throw std::bad_alloc();
    refuse(document, "a SPARQL result in JSON");
  }
}

}  // namespace sparqal::runtime
