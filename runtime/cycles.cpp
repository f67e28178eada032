#include "runtime/cycles.hpp"

#include <bit>
#include <functional>
#include <utility>

#include "runtime/formats/blank_nodes.hpp"
#include "runtime/rows/row_set.hpp"

namespace sparqal::runtime {

bool CycleFinder::looks_at(std::uint64_t round) {
  const std::uint64_t power = std::bit_floor(round);
  return round >= 16 &&
         round - power <= std::uint64_t{1} << (static_cast<unsigned>(std::countr_zero(power)) / 2);
}

void CycleFinder::add(const std::string& name, const Rows& rows, const Watchdog& watchdog) {
  const std::uint64_t seed = std::hash<std::string>()(name);
  // A sum, because rows have no order.
  std::uint64_t sum = digest_.value_or(0);
  rows.for_each(watchdog, [&](Row row) {
    has_blank_nodes_ = has_blank_nodes_ || has_blank_node(row);
    sum += hash_of(row, seed);
  });
  digest_ = sum;
}

std::optional<std::uint64_t> CycleFinder::earlier_round(std::uint64_t round) {
  const std::optional<std::uint64_t> digest = std::exchange(digest_, std::nullopt);
  if (std::exchange(has_blank_nodes_, false) || !digest) return std::nullopt;
  const auto [entry, is_new] = rounds_.try_emplace(*digest, round);
  return is_new ? std::nullopt : std::optional(entry->second);
}

}  // namespace sparqal::runtime
