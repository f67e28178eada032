#pragma once

#include <optional>

#include "runtime/rows/table.hpp"

namespace sparqal::runtime {

std::uint64_t hash_of(Row row, std::uint64_t seed = 0);

/// Distinct rows, numbered from 0 in the order of their coming. Like a table, and unlike a
/// `std::set`, it is freed at once.
class RowSet {
 public:
  explicit RowSet(std::size_t width) : RowSet(Columns(width)) {}
  explicit RowSet(Columns columns) : rows_(std::make_unique<Table>(std::move(columns))) {}

  struct Entry {
    std::size_t number;
    bool is_new;
  };

  Entry insert(Row row);
  [[nodiscard]] std::optional<std::size_t> find(Row row) const;
  [[nodiscard]] std::size_t size() const { return rows_->size(); }
  [[nodiscard]] Row read(std::size_t number) const { return rows_->read(number); }
  [[nodiscard]] SharedRows rows() && { return std::move(rows_); }

 private:
  struct Slot {
    static constexpr std::uint32_t kFree = UINT32_MAX;

    std::uint32_t hash = 0;
    std::uint32_t number = kFree;
  };

  /// Where the row is, or where it would go.
  [[nodiscard]] std::size_t place_of(Row row, std::uint32_t hash) const;
  void grow();

  std::unique_ptr<Table> rows_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);  ///< A power of two, and at most half taken.
};

}  // namespace sparqal::runtime
