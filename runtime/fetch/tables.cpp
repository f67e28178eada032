#include "runtime/fetch/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "runtime/formats/blank_nodes.hpp"

namespace sparqal::runtime {

void refuse_blank_node(const Cell& cell, const std::string& table, const std::string& column) {
  if (!has_blank_node({&cell, 1})) return;
  throw RunError(
      RunError::Cause::Input,
      fmt::format("`?{}` of `{}` holds a blank node, which cannot be sent back to the store",
                  column, table),
      "use `--strategy updates` on a store that takes them, or filter it out with `!isBlank(...)`");
}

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

}  // namespace sparqal::runtime
