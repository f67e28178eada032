#include "runtime/spark/answer_file.hpp"

#include <fstream>
#include <optional>
#include <sstream>

#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime::spark {
namespace {

std::vector<std::string_view> fields_of(std::string_view line) {
  std::vector<std::string_view> fields;
  for (std::size_t end = 0; end != std::string_view::npos; line.remove_prefix(end + 1)) {
    end = line.find('\t');
    fields.push_back(line.substr(0, end));
  }
  return fields;
}

/// The cell borrows from the field, or from `made`.
std::optional<Cell> cell_of(std::string_view field, OwnedCell& made) {
  if (field.empty()) return Cell{};
  if (const std::string_view datatype = datatype_without_quotes(field); !datatype.empty())
    return Cell{Cell::Kind::Literal, field, datatype};
  return read_term(field, made) ? std::optional(made.cell()) : std::nullopt;
}

/// Null unless it is whole TSV.
SharedRows read_rows(std::istream& file, const Watchdog& watchdog) {
  std::string line;
  if (!std::getline(file, line).good()) return nullptr;
  Columns columns;
  for (const std::string_view name : fields_of(line)) {
    if (name.starts_with('?')) columns.emplace_back(name.substr(1));
    else if (!line.empty()) return nullptr;
  }

  auto table = std::make_shared<Table>(columns);
  std::vector<Cell> row(columns.size());
  std::vector<OwnedCell> made(columns.size());
  for (Pace pace(watchdog); std::getline(file, line).good(); pace.step(line.size())) {
    const std::vector<std::string_view> fields = fields_of(line);
    if (columns.empty() ? !line.empty() : fields.size() != columns.size()) return nullptr;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::optional<Cell> cell = cell_of(fields[i], made[i]);
      if (!cell) return nullptr;
      row[i] = *cell;
    }
    table->add(row);
  }
  return file.eof() && line.empty() ? table : nullptr;
}

std::optional<Answer> answer_in(std::istream& file, Form form, const Watchdog& watchdog) {
  if (form == Form::Graph) {
    std::ostringstream text;
    text << file.rdbuf();
    return read_n_triples(text.view(), watchdog);
  }
  const SharedRows rows = read_rows(file, watchdog);
  if (!rows) return std::nullopt;
  if (form != Form::Boolean) return Solutions{rows};
  if (rows->size() != 1 || rows->columns().size() != 1) return std::nullopt;
  return rows->read(0)[0].text == "true";
}

}  // namespace

Answer read_answer_file(const std::filesystem::path& path, Form form, const Watchdog& watchdog) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw RunError(RunError::Cause::Unreachable,
                   "the job has ended, but its answer is not on this machine",
                   "give `--work` a folder that the workers see under the same path");
  }
  if (std::optional<Answer> answer = answer_in(file, form, watchdog)) return *std::move(answer);
  throw RunError(RunError::Cause::Unreachable, "the job's answer cannot be read");
}

}  // namespace sparqal::runtime::spark
