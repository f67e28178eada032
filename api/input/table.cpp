#include "api/input/table.hpp"

#include <fmt/core.h>

#include "api/input/cells.hpp"
#include "api/input/decode.hpp"
#include "api/input/files.hpp"
#include "api/input/records.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::api {
namespace {

/// The compiler holds several copies of each cell, and a plan has them all.
constexpr std::size_t kMostCells = 1'000'000;
constexpr const char* kTooManyCells = "a table may have 1,000,000 cells, and this one has more";
constexpr const char* kFewerCells = "leave columns out, or make triples of it and use `--data`";
constexpr std::size_t kLargestTableMiB = 32;

constexpr const char* kHeaderHint = "the first row must name the columns";

/// Whether the text is SPARQL's TSV for results, and not a spreadsheet's.
bool is_result(std::string_view text, const std::string& file) {
  RecordReader reader(text, file, '\t', false);
  Record record;
  const auto is_variable = [](const std::string& field) {
    return field == "?" + variable_name_for(field);
  };
  if (!text.starts_with('?') || !reader.read(record) ||
      !std::ranges::all_of(record.fields, is_variable) ||
      (record.fields.size() == 1 && file.ends_with(".csv")))
    return false;
  for (std::size_t rows = 0; rows <= kMostCells && reader.read(record); ++rows) {
    if (!std::ranges::all_of(record.fields, fits_a_result)) return false;
  }
  return true;
}

/// Whether each column has two numbers, or two names with the same prefix, as in `:a,:b` and
/// `:b,:c`.
bool are_alike(const Record& first, const Record& second) {
  return std::ranges::equal(first.fields, second.fields, [](const auto& one, const auto& other) {
    const auto is_number = [](const std::string& text) {
      return !term_in_cell(text).value_or(Term{}).qualifier.empty();
    };
    const std::size_t colon = one.find(':');
    return colon == std::string::npos ? is_number(one) && is_number(other)
                                      : other.starts_with(one.substr(0, colon + 1));
  });
}

/// Strings that were probably meant as something else.
struct Doubts {
  std::size_t count = 0;
  std::size_t first_line = 0;

  void add(std::size_t line) {
    if (count++ == 0) first_line = line;
  }
};

struct Column {
  std::string name;          ///< Empty if its header is.
  bool has_numbers = false;  ///< With or without a comma.
  bool has_text = false;
  Doubts iris;
  Doubts numbers;
  Doubts gaps;
};

class TableReader {
 public:
  TableReader(std::string_view text, const std::string& file)
      : is_result_(is_result(text, file)),
        records_(is_result_ ? RecordReader(text, file, '\t', false) : open_records(text, file)) {
    Record record;
    if (!records_.read(record)) throw Failure(kBadInput, file, "this table is empty", kHeaderHint);
    const Record header = record;
    const bool has_rows = records_.read(record);
    take_header(header, has_rows ? record : Record{});
    for (bool goes_on = has_rows; goes_on; goes_on = records_.read(record)) take_row(record);
  }

  void tell_doubts(const std::function<void(const std::string&)>& warn) const {
    for (const Column& column : columns_) {
      const auto tell = [&](const Doubts& doubts, const char* cause, const char* hint) {
        if (doubts.count == 0) return;
        warn(fmt::format("{}: warning: `?{}` has {}, which is read as a string{}\nhint: {}\n",
                         records_.place(doubts.first_line), column.name, cause,
                         doubts.count > 1 ? fmt::format(" ({} such cells)", doubts.count) : "",
                         hint));
      };
      tell(column.iris, "a URL that is no valid IRI",
           "encode a space as `%20`, and likewise `%`, brackets and quotes");
      if (!column.has_numbers || column.has_text) continue;
      tell(column.numbers, "a formatted number", "write numbers as in `1234.5`");
      tell(column.gaps, "a mark for a missing number", "an empty cell is unbound");
    }
  }

  Values values() && {
    for (const Column& column : columns_) {
      if (!column.name.empty()) values_.variables.push_back(variable(column.name));
    }
    return std::move(values_);
  }

 private:
  [[noreturn]] void refuse(std::size_t line, const std::string& message,
                           const std::string& hint) const {
    throw Failure(kBadInput, records_.place(line), message, hint);
  }

  void take_header(const Record& header, const Record& next) {
    header_line_ = header.line;
    const auto is_data = [](const std::string& field) {
      const std::optional<Term> term = term_in_cell(field);
      return !term || term->is(Term::Kind::Iri) || !term->qualifier.empty();
    };
    if (std::ranges::any_of(header.fields, looks_like_iri) ||
        std::ranges::all_of(header.fields, is_data) || are_alike(header, next))
      refuse(header.line, "this row looks like data, so the header is missing", kHeaderHint);
    Names taken;
    for (const std::string& field : header.fields) {
      std::string name = variable_name_for(field);
      if (name.empty() && !field.empty()) name = fmt::format("column_{}", columns_.size() + 1);
      if (!name.empty() && !taken.insert(name).second) {
        refuse(header.line, fmt::format("the header names the column `?{}` twice", name),
               "give each column a name of its own");
      }
      columns_.push_back({std::move(name)});
    }
    // Where a data frame was saved, its index comes first, and has no name.
    const bool has_index = columns_.size() > 1 && columns_[0].name.empty() &&
                           !columns_[1].name.empty() && !taken.contains("column_1");
    if (has_index) columns_[0].name = "column_1";
    while (columns_.back().name.empty()) columns_.pop_back();
  }

  void take_row(Record& record) {
    std::vector<std::string>& fields = record.fields;
    while (fields.size() > columns_.size() && fields.back().empty()) fields.pop_back();
    if (fields.size() != columns_.size()) {
      refuse(record.line,
             fmt::format("this row has {} cell{}, but the header on line {} has {}", fields.size(),
                         fields.size() == 1 ? "" : "s", header_line_, columns_.size()),
             "the first row must name all the columns, and a cell that has the delimiter in it "
             "needs quotes");
    }
    if ((values_.rows.size() + 1) * columns_.size() > kMostCells) {
      refuse(record.line, kTooManyCells, kFewerCells);
    }
    Values::Row& row = values_.rows.emplace_back();
    row.reserve(fields.size());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (!columns_[i].name.empty()) {
        row.push_back(take_cell(std::move(fields[i]), columns_[i], record.line));
      } else if (!fields[i].empty()) {
        refuse(record.line, fmt::format("column {} has a value, but no name in the header", i + 1),
               kHeaderHint);
      }
    }
  }

  std::optional<Term> take_cell(std::string text, Column& column, std::size_t line) const {
    std::optional<Term> term =
        is_result_ ? term_in_result(std::move(text)) : term_in_cell(std::move(text));
    if (!term || term->is(Term::Kind::Iri)) return term;
    if (!term->qualifier.empty()) {
      column.has_numbers = true;
    } else if (looks_like_iri(term->text)) {
      column.iris.add(line);
    } else if (marks_a_gap(term->text)) {
      column.gaps.add(line);
    } else if (!column.has_text) {
      const bool has_comma = is_number_with_comma(term->text);
      column.has_numbers = column.has_numbers || has_comma;
      if (has_comma || is_formatted_number(term->text)) column.numbers.add(line);
      else column.has_text = true;
    }
    return term;
  }

  bool is_result_;
  RecordReader records_;
  std::size_t header_line_ = 1;
  std::vector<Column> columns_;
  Values values_;
};

void check_name(const std::string& name) {
  if (name.empty() || name != variable_name_for(utf8_or_windows_1252(name)) ||
      (name[0] >= '0' && name[0] <= '9')) {
    refuse_usage(fmt::format("`--table` takes the name of a solution variable, not `{}`", name),
                 "write it as in `--table edges=edges.csv`");
  }
}

}  // namespace

GivenTable read_table(const std::string& name, const std::string& path,
                      const std::function<void(const std::string&)>& warn) {
  check_name(name);
  const std::string file = file_name(path);
  const std::string text = decode_spreadsheet(read_bytes(path, kLargestTableMiB), file);
  TableReader reader(text, file);
  reader.tell_doubts(warn);
  return {name, std::make_shared<const Values>(std::move(reader).values())};
}

GivenTable table_of(const std::string& name, const std::vector<std::string>& columns,
                    const std::vector<std::vector<std::string>>& rows) {
  check_name(name);
  if (rows.size() * columns.size() > kMostCells) refuse_usage(kTooManyCells, kFewerCells);
  Values values;
  for (const std::string& column : columns) {
    const Term cleaned = variable(variable_name_for(column));
    if (cleaned.text.empty() || has(values.variables, cleaned)) {
      refuse_usage(
          fmt::format("the column `{}` of the table `{}` needs a name of its own", column, name));
    }
    values.variables.push_back(cleaned);
  }
  for (const std::vector<std::string>& cells : rows) {
    Values::Row& row = values.rows.emplace_back();
    for (const std::string& cell : cells) {
      const std::optional<Term>& term = row.emplace_back(term_in_result(cell));
      if (cell.empty() || (term && term->is(Term::Kind::Iri) == cell.starts_with('<'))) continue;
      refuse_usage(fmt::format("row {} of the table `{}` has `{}`, which is no valid term",
                               values.rows.size(), name, cell));
    }
    if (row.size() != columns.size()) {
      refuse_usage(fmt::format("row {} of the table `{}` does not have one cell for each column",
                               values.rows.size(), name));
    }
  }
  return {name, std::make_shared<const Values>(std::move(values))};
}

}  // namespace sparqal::api
