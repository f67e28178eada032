#include "api/input/records.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/failure.hpp"

namespace sparqal::api {
namespace {

/// Twice what a spreadsheet can have.
constexpr std::size_t kMostFields = 32'768;
/// How many records are looked at to choose between two delimiters.
constexpr int kSampledRecords = 20;

std::string_view without_spaces(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\u00A0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

/// How many fields the header has, and for how many records that holds.
std::pair<std::size_t, int> try_out(RecordReader reader) {
  Record header;
  int alike = 0;
  try {
    reader.read(header);
    for (Record record; alike < kSampledRecords && reader.read(record) &&
                        record.fields.size() == header.fields.size();)
      ++alike;
  } catch (const Failure&) {
    // The delimiter is wrong, or the fault will be met again.
    if (header.line == 0) return {0, 0};
  }
  return {header.fields.size(), alike};
}

}  // namespace

bool RecordReader::read(Record& record) {
  while (!rest_.empty()) {
    const std::size_t line = line_;
    record.fields.clear();
    for (bool goes_on = true; goes_on;) {
      if (record.fields.size() == kMostFields) {
        throw Failure(kBadInput, place(line),
                      fmt::format("this row has more than {} cells", kMostFields));
      }
      record.fields.push_back(read_field());
      goes_on = rest_.starts_with(delimiter_);
      rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
    }
    ++line_;
    if (std::ranges::all_of(record.fields, &std::string::empty)) continue;
    record.line = line;
    return true;
  }
  return false;
}

std::string RecordReader::read_field() {
  const std::string_view::const_iterator end =
      std::ranges::find_if(rest_, [&](char c) { return ends_field(c); });
  const std::string_view field = without_spaces({rest_.begin(), end});
  if (has_quotes_ && field.starts_with('"')) return read_quoted_field();
  rest_ = {end, rest_.end()};
  return std::string(field);
}

std::string RecordReader::read_quoted_field() {
  const std::size_t first_line = line_;
  rest_.remove_prefix(rest_.find('"'));
  std::string field;
  while (rest_.starts_with('"')) {
    const std::size_t quote = rest_.find('"', 1);
    if (quote == std::string_view::npos) {
      throw Failure(kBadInput, place(first_line), "the quote that starts a cell is never closed",
                    "if the file is not cut off, write each `\"` in a quoted cell as `\"\"`");
    }
    field += rest_.substr(1, quote - 1);
    rest_.remove_prefix(quote + 1);
    if (rest_.starts_with('"')) field += '"';
  }
  for (std::size_t at = 0; at < field.size(); ++at) {
    if (field[at] == '\n' || (field[at] == '\r' && field[at + 1] != '\n')) ++line_;
  }
  while (rest_.starts_with(' ') && delimiter_ != ' ') rest_.remove_prefix(1);
  if (!rest_.empty() && !ends_field(rest_.front())) {
    throw Failure(kBadInput, place(first_line), "a cell goes on after its closing quote",
                  "put the whole cell in quotes, and write each `\"` in it as `\"\"`");
  }
  return field;
}

std::string RecordReader::place(std::size_t line) const {
  return fmt::format("{}:{}", name_, line);
}

RecordReader open_records(std::string_view text, const std::string& name) {
  std::string_view first = text.substr(0, text.find_first_of("\r\n"));
  const std::string_view after_first = text.substr(first.size());
  if (first.starts_with('"')) first.remove_prefix(1);
  if ((first.starts_with("sep=") || first.starts_with("SEP=")) && first.size() > 4 &&
      first.find_first_not_of("\",;\t ", 5) == std::string_view::npos)
    return {after_first, name, first[4]};

  // With one column, the file's ending tells which signs a cell may have.
  char best =
      name.ends_with(".tsv") || name.ends_with(".tab") || name.ends_with(".txt") ? '\t' : ',';
  std::pair<int, std::size_t> best_fit{-1, 0};
  // At a tie, the commas are more likely to be in the cells.
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    const auto [width, alike] = try_out({text, name, delimiter});
    if (width < 2 || std::pair(alike, width) <= best_fit) continue;
    best = delimiter;
    best_fit = {alike, width};
    if (delimiter == '\t') break;
  }
  return {text, name, best};
}

}  // namespace sparqal::api
