#include "runtime/batches.hpp"

namespace sparqal::runtime {
namespace {

/// Half of what Virtuoso takes in one VALUES block.
constexpr std::size_t kMostRows = 2000;

/// A column that the table lacks is unbound.
const Cell& cell_at(const Row& row, std::size_t column) {
  static const Cell kNone;
  return column < row.size() ? row[column] : kNone;
}

}  // namespace

Batches::Batches(const std::vector<Slice>& slices, const Tables& tables)
    : slices_(slices), tables_(tables) {
  for (const Slice& slice : slices) {
    const Table& table = tables.get(slice.table);
    const std::size_t column = table.index_of(slice.column);
    Index& index = indexes_.emplace_back();
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      const Cell& key = cell_at(table.rows[row], column);
      index[key].push_back(row);
      if (slice.source.empty() && rows_of_key_[key]++ == 0) keys_.push_back(key);
    }
  }
}

std::vector<Batches::Keys> Batches::split(std::size_t most_keys) const {
  std::vector<Keys> runs;
  std::size_t rows = 0;
  for (const Cell& key : keys_) {
    rows += rows_of_key_.at(key);
    if (runs.empty() || runs.back().size() == most_keys || rows > std::max(kMostRows, most_keys)) {
      runs.emplace_back(&key, 1);
      rows = rows_of_key_.at(key);
    } else {
      runs.back() = {runs.back().data(), runs.back().size() + 1};
    }
  }
  return runs;
}

Tables Batches::tables_for(Keys keys) const {
  Tables tables = tables_;
  for (std::size_t i = 0; i < slices_.size(); ++i) {
    const Slice& slice = slices_[i];
    std::set<Cell> wanted(keys.begin(), keys.end());
    if (!slice.source.empty()) {
      const Table& source = tables.get(slice.source);
      wanted.clear();
      for (const Row& row : source.rows)
        wanted.insert(cell_at(row, source.index_of(slice.source_column)));
      // An unbound cell joins with any other.
      if (!wanted.insert(Cell{}).second) {
        tables.copy(slice.table, slice.name);
        continue;
      }
    }
    const Table& whole = tables_.get(slice.table);
    Table part{whole.columns};
    for (const Cell& value : wanted) {
      const auto found = indexes_[i].find(value);
      if (found == indexes_[i].end()) continue;
      for (const std::size_t row : found->second) part.rows.push_back(whole.rows[row]);
    }
    tables.set(slice.name, std::move(part));
  }
  return tables;
}

}  // namespace sparqal::runtime
