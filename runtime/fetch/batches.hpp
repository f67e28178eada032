// The keys of a query that is sent in batches, and the rows that go with some of them.
#pragma once

#include <span>

#include "runtime/fetch/tables.hpp"

namespace sparqal::runtime {

class Batches {
 public:
  using Keys = std::span<const Cell>;

  Batches(const std::vector<Slice>& slices, const Tables& tables, const Watchdog& watchdog);

  [[nodiscard]] Keys all_keys() const { return keys_; }

  /// Runs of at most this many keys, and fewer where they have many rows.
  [[nodiscard]] std::vector<Keys> split(std::size_t most_keys) const;

  /// The tables, and beside them the slices for these keys.
  [[nodiscard]] Tables tables_for(Keys keys) const;

 private:
  /// For each value of a slice's column, the rows that have it.
  class Index {
   public:
    Index(const Table& table, std::size_t column, const Watchdog& watchdog);
    [[nodiscard]] std::vector<std::size_t> rows_with(const Cell& value) const;

   private:
    RowSet values_{1};
    std::vector<std::size_t> first_;  ///< By value.
    std::vector<std::size_t> next_;   ///< By row: the next with the same value.
  };

  const std::vector<Slice>& slices_;
  const Tables& tables_;
  const Watchdog& watchdog_;
  std::vector<Index> indexes_;
  std::vector<Cell> keys_;
  std::vector<std::size_t> rows_of_key_;
};

}  // namespace sparqal::runtime
