#include "api/verify/ties.hpp"

#include <algorithm>
#include <set>

namespace sparqal::api {
namespace {

using runtime::Cell;

/// Literals have a certain order only within one family. Empty for one that has none.
std::string family_of(const Cell& literal) {
  if (is_number(literal)) return "number";
  if (literal.datatype.empty()) return literal.language.empty() ? "string" : "";
  std::string type(literal.xsd_type());
  if (type == "boolean") return type;
  if (type != "dateTime" && type != "date") return "";
  // In two zones, times that are spelt differently may tie.
  const std::string_view end =
      literal.text.substr(std::max<std::size_t>(literal.text.size(), 6) - 6);
  const bool has_offset =
      (end.starts_with('+') || end.starts_with('-')) && end.size() == 6 && end[3] == ':';
  return type.append(has_offset ? end : end.ends_with('Z') ? "Z" : "");
}

struct SortColumn {
  std::size_t index;
  std::set<std::string> families;
  bool is_inexact = false;

  [[nodiscard]] bool orders_literals() const {
    return families.size() == 1 && !families.contains("");
  }
};

Key place_of(runtime::Row row, const std::vector<SortColumn>& columns, const Keys& keys) {
  Key place = 0;
  for (const SortColumn& column : columns) {
    const Cell& cell = row[column.index];
    const bool is_literal = cell.kind == Cell::Kind::Literal;
    if (is_literal && !column.orders_literals()) return place;
    place = combined(place, keys.of(cell));
    // What ties here may not tie in the store, and then the later keys have no say.
    if (cell.kind == Cell::Kind::Blank || (is_literal && column.is_inexact)) return place;
  }
  return place;
}

}  // namespace

std::vector<std::size_t> stretches_of_ties(const runtime::Table& sorted,
                                           const runtime::Columns& sort_keys, const Keys& keys,
                                           const runtime::Watchdog& watchdog) {
  std::vector<SortColumn> columns;
  for (const std::string& name : sort_keys) columns.push_back({sorted.index_of(name)});
  sorted.for_each(watchdog, [&](runtime::Row row) {
    for (SortColumn& column : columns) {
      const Cell& cell = row[column.index];
      if (cell.kind == Cell::Kind::Literal) column.families.insert(family_of(cell));
      column.is_inexact |= is_inexact(cell);
    }
  });

  std::vector<std::size_t> starts;
  Key last = 0;
  sorted.for_each(watchdog, [&](runtime::Row row) {
    const Key place = place_of(row, columns, keys);
    starts.push_back(!starts.empty() && place == last ? starts.back() : starts.size());
    last = place;
  });
  return starts;
}

}  // namespace sparqal::api
