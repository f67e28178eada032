// Rows that are read one at a time, wherever they are: in a table, in the engine, or made from
// other rows as they are read.
#pragma once

#include <functional>
#include <memory>

#include "runtime/limits/watchdog.hpp"
#include "runtime/rows/cell.hpp"

namespace sparqal::runtime {

class Rows {
 public:
  explicit Rows(Columns columns) : columns_(std::move(columns)) {}
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;
  Rows(Rows&&) = delete;
  Rows& operator=(Rows&&) = delete;
  virtual ~Rows() = default;

  [[nodiscard]] const Columns& columns() const { return columns_; }
  /// The number of columns if there is no such column.
  [[nodiscard]] std::size_t index_of(std::string_view column) const;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// The cells and their texts are valid until the next read.
  [[nodiscard]] virtual Row read(std::size_t number) const = 0;

  template <class Visit>
  void for_each(const Watchdog& watchdog, Visit visit) const {
    Pace pace(watchdog);
    for (std::size_t number = 0, end = size(); number < end; ++number) {
      const Row row = read(number);
      std::size_t bytes = 0;
      for (const Cell& cell : row) bytes += cell.text.size();
      pace.step(bytes);
      visit(row);
    }
  }

 private:
  Columns columns_;
};

using SharedRows = std::shared_ptr<const Rows>;

/// The same rows, each changed by `edit` as it is read.
SharedRows edited(SharedRows rows, std::function<void(std::span<Cell>)> edit);

/// Just these columns, in this order. One that the rows lack is unbound.
SharedRows with_columns(SharedRows rows, const Columns& columns);

}  // namespace sparqal::runtime
