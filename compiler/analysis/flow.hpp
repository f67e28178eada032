// Which assignments may reach which uses.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/syntax/names.hpp"

namespace sparqal {

struct Use {
  std::string table;
  Read* read = nullptr;       ///< Null where the use is an assignment that adds to the table.
  std::vector<Assign*> from;  ///< The assignments whose rows it may see.
  bool may_be_unassigned = false;
};

/// All uses, in the order written. An assignment that adds to a table is among its own sources.
std::vector<Use> trace_flow(Block& block);

/// The columns of all of them.
Columns columns_of(const std::vector<Assign*>& assignments);

/// Makes a plain assignment of each `+=` that no assignment can come before.
void start_with_first_appends(Block& block);

/// For each table that may be used before it is assigned, an assignment of no rows.
Block empty_starts(Block& block);

/// How often each table is read or assigned in a part of the tree.
class TableCounts {
 public:
  void add(const std::string& table) { ++counts_[table]; }
  [[nodiscard]] int operator[](const std::string& table) const {
    const auto found = counts_.find(table);
    return found == counts_.end() ? 0 : found->second;
  }
  [[nodiscard]] Names tables() const;

 private:
  std::map<std::string, int> counts_;
};

template <class Root>
TableCounts count_reads(const Root& root) {
  TableCounts counts;
  each<Read>(root, [&](const Read& read) { counts.add(read.table); });
  return counts;
}

template <class Root>
TableCounts count_assignments(const Root& root) {
  TableCounts counts;
  each<Assign>(root, [&](const Assign& assign) { counts.add(assign.table); });
  each<Swap>(root, [&](const Swap& swap) {
    counts.add(swap.first);
    counts.add(swap.second);
  });
  return counts;
}

template <class Root>
bool reads(const Root& root, const std::string& table) {
  return contains<Read>(root, [&](const Read& read) { return read.table == table; });
}

/// Whether the tree reads any of the counted tables.
template <class Root>
bool reads_any(const Root& root, const TableCounts& tables) {
  return contains<Read>(root, [&](const Read& read) { return tables[read.table] > 0; });
}

/// Hands out names that no table of the block has.
NameSupply table_names(const Block& block);

}  // namespace sparqal
