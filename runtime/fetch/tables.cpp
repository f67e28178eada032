#include "runtime/fetch/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "runtime/formats/terms.hpp"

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
  const auto in_tag = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (!kNotInIri.occurs_in(cell.kind == Cell::Kind::Iri ? cell.text : cell.datatype) &&
      std::ranges::all_of(cell.language, in_tag)) {
    return;
  }
  throw RunError(RunError::Cause::Input,
                 fmt::format("the store gave {}, which is no valid term and cannot be sent back",
                             turtle_term(cell)),
                 "use `--strategy updates`");
}

void append_values(std::string& out, const Rows& rows, const std::string& name,
                   const Watchdog& watchdog) {
  rows.for_each(watchdog, [&](Row row) {
    out += row.empty() ? "(UNDEF" : "(";
    for (std::size_t i = 0; i < row.size(); ++i) {
      refuse_blank_node(row[i], name, rows.columns()[i]);
      if (i > 0) out += ' ';
      if (row[i].kind == Cell::Kind::Unbound) out += "UNDEF";
      else append_checked_term(out, row[i]);
    }
    out += ")\n";
  });
}

}  // namespace

SharedTable Tables::get(const std::string& name) const {
  const auto found = tables_.find(name);
  if (found != tables_.end()) return found->second;
  throw RunError(RunError::Cause::Input,
                 fmt::format("the plan uses the table `{}` before it has fetched it", name));
}

bool Tables::same(const std::string& first, const std::string& second) const {
  std::set<std::string> names;
  for (const SharedTable& table : {get(first), get(second)})
    names.insert(table->columns().begin(), table->columns().end());
  const Columns columns(names.begin(), names.end());

  RowSet rows(columns.size());
  const auto number_of = [&](Row row) {
    for (std::size_t i = 0; i < row.size(); ++i) refuse_blank_node(row[i], first, columns[i]);
    return rows.insert(row).number;
  };
  with_columns(get(first), columns)->for_each(watchdog_, number_of);
  const std::size_t in_first = rows.size();
  std::vector<bool> is_in_second(in_first);
  with_columns(get(second), columns)->for_each(watchdog_, [&](Row row) {
    if (const std::size_t number = number_of(row); number < in_first) is_in_second[number] = true;
  });
  return rows.size() == in_first && std::ranges::count(is_in_second, false) == 0;
}

void Tables::keep_only_new(const std::string& name) {
  const SharedTable table = get(name);
  std::shared_ptr<RowSet>& seen = seen_[{name, table->columns()}];
  if (!seen) seen = std::make_shared<RowSet>(table->columns().size());
  auto fresh = std::make_shared<Table>(table->columns());
  table->for_each(watchdog_, [&](Row row) {
    if (seen->insert(row).is_new) fresh->add(row);
  });
  set(name, fresh);
}

std::string Tables::fill(const std::string& prologue, const QueryText& query) const {
  std::string text = prologue;
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part))
      append_values(text, *with_columns(get(hole->table), hole->columns), hole->table, watchdog_);
    else text += std::get<std::string>(part);
  }
  return text;
}

void append_checked_term(std::string& out, const Cell& cell) {
  refuse_malformed(cell);
  append_term(out, cell, {});
}

std::string checked_term(const Cell& cell) {
  std::string text;
  append_checked_term(text, cell);
  return text;
}

}  // namespace sparqal::runtime
