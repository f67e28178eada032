#pragma once

#include <memory_resource>

#include "runtime/rows/rows.hpp"

namespace sparqal::runtime {

/// Rows that the runner holds itself. Several threads may read them, and what is read stays valid
/// until a row is added. They lie in large blocks, so that neither growing nor freeing a huge table
/// keeps an interrupt waiting.
class Table final : public Rows {
 public:
  using Rows::Rows;

  /// Copies the cells with their texts.
  void add(Row row);
  void add_all(const Rows& rows, const Watchdog& watchdog);

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] Row read(std::size_t number) const override {
    const std::size_t width = columns().size();
    return Row(blocks_[number / kBlockRows]).subspan(number % kBlockRows * width, width);
  }

 private:
  static constexpr std::size_t kBlockRows = 4096;

  /// Shares the text of the cell above if it is the same, as a datatype mostly is.
  std::string_view own(std::string_view text, std::string_view above);

  std::vector<std::vector<Cell>> blocks_;
  std::size_t size_ = 0;
  std::pmr::monotonic_buffer_resource texts_;
};

using SharedTable = std::shared_ptr<const Table>;

/// Copies the rows, unless they are a table already.
SharedTable as_table(const SharedRows& rows, const Watchdog& watchdog);

/// In the order of their cells. What is read from them stays valid as long as they do.
SharedRows sorted(const SharedRows& rows, const Watchdog& watchdog);

}  // namespace sparqal::runtime
