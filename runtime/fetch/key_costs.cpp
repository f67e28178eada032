#include "runtime/fetch/key_costs.hpp"

namespace sparqal::runtime {
namespace {

constexpr std::size_t kRowsPerRequest = 1000;
constexpr std::size_t kRowsPerKey = 4;
constexpr std::size_t kCheapRowsPerRow = 5;
/// Below this there is too little to gain for a count to be sent.
constexpr std::size_t kLeastWorthCounting = 10'000;
/// A count looks this many times as far as it must, so that few are needed.
constexpr std::size_t kLookAhead = 4;

}  // namespace

void KeyCosts::add(std::size_t keys, std::size_t keys_per_request) {
  const std::size_t requests = keys == 0 ? 0 : (keys - 1) / keys_per_request + 1;
  spent_ += kRowsPerRequest * requests + kRowsPerKey * keys;
}

std::optional<std::size_t> KeyCosts::size_if_due(const Counter& count) {
  const std::size_t affordable = rows_are_cheap_ ? kCheapRowsPerRow * spent_ : spent_;
  if (is_settled_ || spent_ < kLeastWorthCounting || affordable < least_size_) return std::nullopt;
  if (!is_counted_) {
    const std::size_t limit = kLookAhead * affordable;
    const std::optional<std::size_t> rows = count(limit);
    is_settled_ = !rows;
    least_size_ = rows.value_or(SIZE_MAX);
    is_counted_ = least_size_ < limit;
    if (affordable < least_size_) return std::nullopt;
  }
  is_settled_ = true;
  return least_size_;
}

}  // namespace sparqal::runtime
