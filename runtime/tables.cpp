#include "runtime/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "runtime/results/read.hpp"
#include "runtime/results/terms.hpp"

namespace sparqal::runtime {
namespace {

/// A label names a blank node only within one answer.
void refuse_blank_node(const Cell& cell, const std::string& table, const std::string& column) {
  if (cell.kind != Cell::Kind::Blank) return;
  throw RunError(
      RunError::Cause::Input,
      fmt::format("`?{}` of `{}` holds a blank node, which cannot be sent back to the store",
                  column, table),
      "use `--strategy updates` on a store that takes them, or filter it out with `!isBlank(...)`");
}

/// SPARQL decodes escapes before it parses, so there is no safe way to write these.
void refuse_malformed(const Cell& cell) {
  const auto in_iri = [](unsigned char c) {
    return c > ' ' &&
           std::string_view("<>\"{}|^`\\").find(static_cast<char>(c)) == std::string_view::npos;
  };
  const auto in_tag = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (std::ranges::all_of(cell.kind == Cell::Kind::Iri ? cell.text : cell.datatype, in_iri) &&
      std::ranges::all_of(cell.language, in_tag)) {
    return;
  }
  throw RunError(RunError::Cause::Input,
                 fmt::format("the store gave {}, which is no valid term and cannot be sent back",
                             turtle_term(cell)),
                 "use `--strategy updates`");
}

std::string values_rows(const Table& table, const std::string& name) {
  std::string text;
  for (const Row& row : table.rows) {
    text += row.empty() ? "(UNDEF" : "(";
    for (std::size_t i = 0; i < row.size(); ++i) {
      refuse_blank_node(row[i], name, table.columns[i]);
      text += i == 0 ? "" : " ";
      text += row[i].kind == Cell::Kind::Unbound ? "UNDEF" : checked_term(row[i]);
    }
    text += ")\n";
  }
  return text;
}

}  // namespace

std::shared_ptr<const Table> Tables::find(const std::string& name) const {
  const auto found = tables_.find(name);
  if (found != tables_.end()) return found->second;
  throw RunError(RunError::Cause::Input,
                 fmt::format("the plan uses the table `{}` before it has fetched it", name));
}

bool Tables::same(const std::string& first, const std::string& second) const {
  std::set<std::string> names(get(first).columns.begin(), get(first).columns.end());
  names.insert(get(second).columns.begin(), get(second).columns.end());
  const Columns columns(names.begin(), names.end());
  const auto rows_of = [&](const std::string& name) {
    std::set<Row> rows;
    for (Row& row : with_columns(get(name), columns).rows) {
      for (std::size_t i = 0; i < row.size(); ++i) refuse_blank_node(row[i], first, columns[i]);
      rows.insert(std::move(row));
    }
    return rows;
  };
  return rows_of(first) == rows_of(second);
}

void Tables::keep_only_new(const std::string& name) {
  auto& seen = seen_.try_emplace(name, std::make_shared<std::set<Row>>()).first->second;
  Table table = get(name);
  std::erase_if(table.rows, [&](const Row& row) { return !seen->insert(row).second; });
  set(name, std::move(table));
}

std::string checked_term(const Cell& cell) {
  refuse_malformed(cell);
  return turtle_term(cell);
}

std::string Tables::fill(const QueryText& query) const {
  std::string text;
  for (const auto& part : query) {
    const auto* hole = std::get_if<Hole>(&part);
    text += hole == nullptr
                ? std::get<std::string>(part)
                : values_rows(with_columns(get(hole->table), hole->columns), hole->table);
  }
  return text;
}

}  // namespace sparqal::runtime
