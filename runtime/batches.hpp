// The keys of a query that is sent in batches, and the rows that go with some of them.
#pragma once

#include <span>

#include "runtime/tables.hpp"

namespace sparqal::runtime {

class Batches {
 public:
  using Keys = std::span<const Cell>;

  Batches(const std::vector<Slice>& slices, const Tables& tables);

  [[nodiscard]] Keys all_keys() const { return keys_; }

  /// Runs of at most this many keys, and fewer where they have many rows.
  [[nodiscard]] std::vector<Keys> split(std::size_t most_keys) const;

  /// The tables, and beside them the slices for these keys.
  [[nodiscard]] Tables tables_for(Keys keys) const;

 private:
  /// For each value of a slice's column, the rows that have it.
  using Index = std::map<Cell, std::vector<std::size_t>>;

  const std::vector<Slice>& slices_;
  const Tables& tables_;
  std::vector<Index> indexes_;
  std::vector<Cell> keys_;
  std::map<Cell, std::size_t> rows_of_key_;
};

}  // namespace sparqal::runtime
