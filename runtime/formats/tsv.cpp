#include "runtime/formats/tsv.hpp"

#include <simdjson.h>

#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/terms.hpp"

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

void MarkedTsv::read_on(std::string_view document) {
  if (is_broken_) return;
  std::string_view lines = document.substr(bytes_read_);
  lines = lines.substr(0, lines.rfind('\n') + 1);
  bytes_read_ += lines.size();
  is_broken_ = !simdjson::validate_utf8(lines.data(), lines.size());
  while (const std::optional<std::string_view> line = take_until('\n', lines))
    is_broken_ = is_broken_ || has_ended_ || !(table_ ? read_row(*line) : read_head(*line));
}

std::optional<Solutions> MarkedTsv::finish(std::string_view document) {
  read_on(document);
  if (is_broken_ || !has_ended_ || bytes_read_ < document.size()) return std::nullopt;
  return Solutions{table_};
}

bool MarkedTsv::read_head(std::string_view line) {
  Columns columns;
  while (const std::optional<std::string_view> name = take_until('\t', line)) {
    if (!name->starts_with('?')) return false;
    columns.emplace_back(name->substr(1));
  }
  row_.resize(columns.size());
  made_.resize(columns.size());
  table_ = std::make_shared<Table>(std::move(columns));
  return line.starts_with('?');
}

bool MarkedTsv::read_row(std::string_view line) {
  for (std::size_t i = 0; i < row_.size(); ++i) {
    const std::optional<std::string_view> field = take_until('\t', line);
    const std::optional<Cell> cell = field ? read_field(*field, made_[i]) : std::nullopt;
    if (!cell) return false;
    row_[i] = *cell;
  }
  if (line.empty()) table_->add(row_);
  has_ended_ = line == "1";
  return line.empty() || has_ended_;
}

}  // namespace sparqal::runtime
