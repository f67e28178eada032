#include "runtime/rows/rows.hpp"

#include <algorithm>

namespace sparqal::runtime {
namespace {

class DerivedRows final : public Rows {
 public:
  using Derive = std::function<void(Row from, std::span<Cell> to)>;

  DerivedRows(SharedRows source, const Columns& columns, Derive derive)
      : Rows(columns),
        source_(std::move(source)),
        derive_(std::move(derive)),
        cells_(columns.size()) {}

  [[nodiscard]] std::size_t size() const override { return source_->size(); }
  [[nodiscard]] Row read(std::size_t number) const override {
    derive_(source_->read(number), cells_);
    return cells_;
  }

 private:
  SharedRows source_;
  Derive derive_;
  mutable std::vector<Cell> cells_;
};

}  // namespace

std::size_t Rows::index_of(std::string_view column) const {
  return static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
}

SharedRows edited(SharedRows rows, std::function<void(std::span<Cell>)> edit) {
  const Columns& columns = rows->columns();
  return std::make_shared<DerivedRows>(std::move(rows), columns,
                                       [edit = std::move(edit)](Row from, std::span<Cell> to) {
                                         std::ranges::copy(from, to.begin());
                                         edit(to);
                                       });
}

SharedRows with_columns(SharedRows rows, const Columns& columns) {
  if (rows->columns() == columns) return rows;
  std::vector<std::size_t> sources;
  for (const std::string& column : columns) sources.push_back(rows->index_of(column));
  return std::make_shared<DerivedRows>(
      std::move(rows), columns, [sources = std::move(sources)](Row from, std::span<Cell> to) {
        for (std::size_t i = 0; i < to.size(); ++i)
          to[i] = sources[i] < from.size() ? from[sources[i]] : Cell{};
      });
}

}  // namespace sparqal::runtime
