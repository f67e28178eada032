#include "compiler/check/well_formed.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/syntax/graphs.hpp"

namespace sparqal {
namespace {

std::string shadowed_variable(const Block& block) {
  std::string found;
  each<Query>(block, [&](const Query& query) {
    const Columns matched = in_scope(query.where);
    for (const Selection& column : query.projection) {
      if (column.value && has(matched, column.target.text)) found = column.target.text;
    }
  });
  return found;
}

/// The columns of all assignments to each table. Tables that are swapped have each other's.
std::map<std::string, Names> columns_by_table(const Block& block) {
  std::map<std::string, Names> columns;
  each<Assign>(block, [&](const Assign& assign) {
    const Columns own = columns_of(assign.query);
    columns[assign.table].insert(own.begin(), own.end());
  });
  each<Swap>(block, [&](const Swap& swap) {
    columns[swap.first].merge(Names(columns[swap.second]));
    columns[swap.second] = columns[swap.first];
  });
  return columns;
}

std::string flaw_in(const Read& read, const std::map<std::string, Names>& columns) {
  const auto table = columns.find(read.table);
  if (table == columns.end())
    return fmt::format("a read of `{}`, which nothing assigns", read.table);
  for (const Read::Binding& binding : read.bindings) {
    if (!table->second.contains(binding.column))
      return fmt::format("a read of `?{}`, which `{}` lacks", binding.column, read.table);
  }
  if (mentioned(read).size() < read.bindings.size())
    return fmt::format("two columns of `{}` in one variable", read.table);
  return "";
}

}  // namespace

std::string flaw_in_scopes(const Block& block, bool is_standard) {
  try {
    check_scopes(block);
  } catch (const SourceError& error) {
    return fmt::format("a query in which {}", error.what());
  }
  const std::string shadowed = is_standard ? shadowed_variable(block) : "";
  return shadowed.empty() ? "" : fmt::format("a column that shadows `?{}`", shadowed);
}

std::string flaw_in_tables(Block& block, bool has_starts) {
  const std::map<std::string, Names> columns = columns_by_table(block);
  for (const Use& use : trace_flow(block)) {
    if (use.read != nullptr) {
      if (std::string flaw = flaw_in(*use.read, columns); !flaw.empty()) return flaw;
    }
    if (has_starts && use.may_be_unassigned && !writes_graphs(block))
      return fmt::format("a use of `{}` before any assignment", use.table);
  }
  return "";
}

}  // namespace sparqal
