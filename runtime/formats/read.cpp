#include "runtime/formats/read.hpp"

#include <fmt/core.h>
#include <simdjson.h>

#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/turtle.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime {
namespace {

/// The cell borrows from the document, or from `made` where no text of the document will do.
Cell read_cell(simdjson::dom::object binding, OwnedCell& made);

OwnedCell read_part(simdjson::dom::object binding) {
  OwnedCell made;
  const Cell cell = read_cell(binding, made);
  // No literal may pass for a triple term here, where its text is not quoted again.
  if (cell.datatype == kTripleType && !as_triple(cell))
    throw simdjson::simdjson_error(simdjson::INCORRECT_TYPE);
  return {cell.kind, std::string(cell.text), std::string(cell.datatype),
          std::string(cell.language)};
}

Cell read_cell(simdjson::dom::object binding, OwnedCell& made) {
  const std::string_view type = binding["type"];
  if (type == "triple") {
    const simdjson::dom::object parts = binding["value"];
    made = triple_term(
        {read_part(parts["subject"]), read_part(parts["predicate"]), read_part(parts["object"])});
    return made.cell();
  }
  Cell cell{Cell::Kind::Literal, std::string_view(binding["value"])};
  if (type == "uri") cell.kind = Cell::Kind::Iri;
  if (type == "bnode") cell.kind = Cell::Kind::Blank;
  if (cell.kind != Cell::Kind::Literal) return cell;
  if (type != "literal" && type != "typed-literal")
    throw simdjson::simdjson_error(simdjson::INCORRECT_TYPE);

  std::string_view text;
  if (binding["xml:lang"].get(text) == simdjson::SUCCESS) cell.language = text;
  if (!cell.language.empty() && binding["its:dir"].get(text) == simdjson::SUCCESS)
    cell.language = made.language = fmt::format("{}--{}", cell.language, text);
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
  std::vector<OwnedCell> made(columns.size());
  Pace pace(watchdog);
  for (const simdjson::dom::object solution : root["results"]["bindings"].get_array()) {
    pace.step();
    row.assign(columns.size(), {});
    for (const auto [name, binding] : solution) {
      if (const std::size_t column = table->index_of(name); column < row.size())
        row[column] = read_cell(binding, made[column]);
    }
    table->add(row);
  }
  return table;
}

}  // namespace

std::optional<Answer> read_answer(const std::string& document, Form form,
                                  const Watchdog& watchdog) {
  if (form == Form::Graph) {
    // The reader of Turtle knows neither RDF 1.2 nor odd IRIs.
    if (std::optional<Triples> triples = read_n_triples(document, watchdog)) return triples;
    return read_turtle(document, watchdog);
  }
  try {
    simdjson::dom::parser parser;
    const simdjson::dom::element root = parser.parse(document);
    if (form == Form::Boolean) return static_cast<bool>(root["boolean"]);
    return Solutions{read_table(root, watchdog)};
  } catch (const simdjson::simdjson_error& error) {
    if (error.error() == simdjson::MEMALLOC) throw std::bad_alloc();
    return std::nullopt;
  }
}

}  // namespace sparqal::runtime
