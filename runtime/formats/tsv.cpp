#include "runtime/formats/tsv.hpp"

#include <simdjson.h>

#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime {
namespace {

/// Takes the text up to `end` off the front, and `end` too. Nothing if there is no `end`.
std::optional<std::string_view> take_until(char end, std::string_view& text) {
  const std::size_t length = text.find(end);
  if (length == std::string_view::npos) return std::nullopt;
  const std::string_view front = text.substr(0, length);
  text.remove_prefix(length + 1);
  return front;
}

/// The cell borrows from the field, or from `made` where the field has quotes or escapes.
std::optional<Cell> read_field(std::string_view field, OwnedCell& made) {
  if (field.empty()) return Cell{};
  if (field[0] == '<' && field.find('>') == field.size() - 1 &&
      field.find('\\') == std::string_view::npos)
    return Cell{Cell::Kind::Iri, field.substr(1, field.size() - 2)};
  if (const std::string_view datatype = datatype_without_quotes(field); !datatype.empty())
    return Cell{Cell::Kind::Literal, field, datatype};
  return read_term(field, made) ? std::optional(made.cell()) : std::nullopt;
}

}  // namespace

std::optional<Solutions> read_marked_tsv(std::string_view document, const Watchdog& watchdog) {
  if (!simdjson::validate_utf8(document.data(), document.size())) return std::nullopt;
  std::string_view head = take_until('\n', document).value_or("");
  Columns columns;
  while (const std::optional<std::string_view> name = take_until('\t', head)) {
    if (!name->starts_with('?')) return std::nullopt;
    columns.emplace_back(name->substr(1));
  }
  if (!head.starts_with('?')) return std::nullopt;

  const std::string last_row = std::string(columns.size(), '\t') + "1\n";
  auto table = std::make_shared<Table>(columns);
  std::vector<Cell> row(columns.size());
  std::vector<OwnedCell> made(columns.size());
  Pace pace(watchdog);
  while (document != last_row) {
    std::optional<std::string_view> line = take_until('\n', document);
    if (!line) return std::nullopt;
    pace.step(line->size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::optional<std::string_view> field = take_until('\t', *line);
      const std::optional<Cell> cell = field ? read_field(*field, made[i]) : std::nullopt;
      if (!cell) return std::nullopt;
      row[i] = *cell;
    }
    if (!line->empty()) return std::nullopt;
    table->add(row);
  }
  return Solutions{table};
}

}  // namespace sparqal::runtime
