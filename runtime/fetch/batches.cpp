#include "runtime/fetch/batches.hpp"

#include <algorithm>
#include <utility>

namespace sparqal::runtime {
namespace {

/// Half of what the least generous store takes in one VALUES block.
constexpr std::size_t kMostRows = 2000;
constexpr std::size_t kNoRow = SIZE_MAX;

/// A column that the table lacks is unbound.
Row cell_at(Row row, std::size_t column) {
  static const Cell kNone;
  return column < row.size() ? row.subspan(column, 1) : Row(&kNone, 1);
}

}  // namespace

Batches::Index::Index(const Table& table, std::size_t column, const Watchdog& watchdog)
    : next_(table.size()) {
  Pace pace(watchdog);
  for (std::size_t row = table.size(); row-- > 0; pace.step()) {
    const auto [value, is_new] = values_.insert(cell_at(table.read(row), column));
    if (is_new) first_.push_back(kNoRow);
    next_[row] = std::exchange(first_[value], row);
  }
}

std::vector<std::size_t> Batches::Index::rows_with(const Cell& value) const {
  std::vector<std::size_t> rows;
  if (const std::optional<std::size_t> found = values_.find({&value, 1})) {
    for (std::size_t row = first_[*found]; row != kNoRow; row = next_[row]) rows.push_back(row);
  }
  return rows;
}

Batches::Batches(const std::vector<Slice>& slices, const Tables& tables, const Watchdog& watchdog)
    : slices_(slices), tables_(tables), watchdog_(watchdog) {
  RowSet seen(1);
  for (const Slice& slice : slices) {
    const Table& table = *tables.get(slice.table);
    const std::size_t column = table.index_of(slice.column);
    indexes_.emplace_back(table, column, watchdog);
    if (!slice.source.empty()) continue;
    table.for_each(watchdog, [&](Row row) {
      const auto [key, is_new] = seen.insert(cell_at(row, column));
      if (is_new) keys_.push_back(cell_at(row, column)[0]);
      rows_of_key_.resize(keys_.size());
      ++rows_of_key_[key];
    });
  }
}

std::vector<Batches::Keys> Batches::split(std::size_t most_keys) const {
  std::vector<Keys> runs;
  std::size_t rows = 0;
  for (std::size_t key = 0; key < keys_.size(); ++key) {
    rows += rows_of_key_[key];
    if (runs.empty() || runs.back().size() == most_keys || rows > std::max(kMostRows, most_keys)) {
      runs.emplace_back(&keys_[key], 1);
      rows = rows_of_key_[key];
    } else {
      runs.back() = {runs.back().data(), runs.back().size() + 1};
    }
  }
  return runs;
}

Tables Batches::tables_for(Keys keys) const {
  Tables tables = tables_;
  Pace pace(watchdog_);
  for (std::size_t i = 0; i < slices_.size(); ++i) {
    const Slice& slice = slices_[i];
    std::vector<Cell> wanted(keys.begin(), keys.end());
    if (!slice.source.empty()) {
      const Table& source = *tables.get(slice.source);
      const std::size_t column = source.index_of(slice.source_column);
      wanted.clear();
      source.for_each(watchdog_, [&](Row row) { wanted.push_back(cell_at(row, column)[0]); });
      // An unbound cell joins with any other.
      if (std::ranges::count(wanted, Cell{}) > 0) {
        tables.copy(slice.table, slice.name);
        continue;
      }
      wanted.emplace_back();
    }
    std::ranges::sort(wanted, [&](const Cell& first, const Cell& second) {
      pace.step();
      return first < second;
    });
    wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());

    const Table& whole = *tables_.get(slice.table);
    auto part = std::make_shared<Table>(whole.columns());
    for (const Cell& value : wanted) {
      for (const std::size_t row : indexes_[i].rows_with(value)) {
        pace.step();
        part->add(whole.read(row));
      }
    }
    tables.set(slice.name, part);
  }
  return tables;
}

}  // namespace sparqal::runtime
