#include "runtime/rows/table.hpp"

#include <algorithm>
#include <numeric>

namespace sparqal::runtime {
namespace {

class SortedRows final : public Rows {
 public:
  SortedRows(SharedTable table, const Watchdog& watchdog)
      : Rows(table->columns()), table_(std::move(table)), order_(table_->size()) {
    std::iota(order_.begin(), order_.end(), 0);
    Pace pace(watchdog);
    std::ranges::sort(order_, [&](std::size_t first, std::size_t second) {
      pace.step();
      return std::ranges::lexicographical_compare(table_->read(first), table_->read(second));
    });
  }

  [[nodiscard]] std::size_t size() const override { return order_.size(); }
  [[nodiscard]] Row read(std::size_t number) const override { return table_->read(order_[number]); }

 private:
  SharedTable table_;
  std::vector<std::size_t> order_;
};

}  // namespace

void Table::add(Row row) {
  if (size_ % kBlockRows == 0)
    blocks_.emplace_back().reserve(size_ > 0 ? kBlockRows * row.size() : 0);
  std::vector<Cell>& block = blocks_.back();
  for (const Cell& cell : row) {
    const Cell above = block.size() >= row.size() ? block[block.size() - row.size()] : Cell{};
    block.push_back({cell.kind, own(cell.text, above.text), own(cell.datatype, above.datatype),
                     own(cell.language, above.language)});
  }
  ++size_;
}

void Table::add_all(const Rows& rows, const Watchdog& watchdog) {
  rows.for_each(watchdog, [&](Row row) { add(row); });
}

std::string_view Table::own(std::string_view text, std::string_view above) {
  if (text.empty()) return {};
  if (text == above) return above;
  char* copy = static_cast<char*>(texts_.allocate(text.size(), 1));
  return {copy, text.copy(copy, text.size())};
}

SharedTable as_table(const SharedRows& rows, const Watchdog& watchdog) {
  if (SharedTable table = std::dynamic_pointer_cast<const Table>(rows)) return table;
  auto table = std::make_shared<Table>(rows->columns());
  table->add_all(*rows, watchdog);
  return table;
}

SharedRows sorted(const SharedRows& rows, const Watchdog& watchdog) {
  return std::make_shared<SortedRows>(as_table(rows, watchdog), watchdog);
}

}  // namespace sparqal::runtime
