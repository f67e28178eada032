#include "runtime/cycles.hpp"

#include <fmt/core.h>

#include <bit>
#include <functional>
#include <utility>

namespace sparqal::runtime {

bool CycleFinder::looks_at(std::uint64_t round) {
  const std::uint64_t power = std::bit_floor(round);
  return round >= 16 &&
         round - power <= std::uint64_t{1} << (static_cast<unsigned>(std::countr_zero(power)) / 2);
}

void CycleFinder::add(const std::string& name, const Table& table) {
  has_blank_nodes_ = has_blank_nodes_ || table.has_blank_node();
  // A sum, because rows have no order.
  std::uint64_t sum = digest_.value_or(0);
  for (const Row& row : table.rows) {
    std::string text = name;
    for (const Cell& cell : row) {
      text += fmt::format(" {} {} {} {}:{}", static_cast<int>(cell.kind), cell.datatype,
                          cell.language, cell.text.size(), cell.text);
    }
    sum += std::hash<std::string>()(text);
  }
  digest_ = sum;
}

std::optional<std::uint64_t> CycleFinder::earlier_round(std::uint64_t round) {
  const std::optional<std::uint64_t> digest = std::exchange(digest_, std::nullopt);
  if (std::exchange(has_blank_nodes_, false) || !digest) return std::nullopt;
  const auto [entry, is_new] = rounds_.try_emplace(*digest, round);
  return is_new ? std::nullopt : std::optional(entry->second);
}

}  // namespace sparqal::runtime
