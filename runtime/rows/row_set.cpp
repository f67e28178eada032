#include "runtime/rows/row_set.hpp"

#include <algorithm>
#include <utility>

namespace sparqal::runtime {
namespace {

/// SplitMix64's last step: each bit of the input changes half of the output.
std::uint64_t mixed(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31U);
}

}  // namespace

std::uint64_t hash_of(Row row, std::uint64_t seed) {
  std::uint64_t hash = seed;
  for (const Cell& cell : row) {
    hash += static_cast<std::uint64_t>(cell.kind);
    for (const std::string_view text : {cell.text, cell.datatype, cell.language})
      hash = mixed(hash ^ std::hash<std::string_view>()(text));
  }
  return hash;
}

RowSet::Entry RowSet::insert(Row row) {
  if (2 * size() >= slots_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(hash_of(row));
  Slot& slot = slots_[place_of(row, hash)];
  if (slot.number != Slot::kFree) return {slot.number, false};
  rows_->add(row);
  slot = {hash, static_cast<std::uint32_t>(size() - 1)};
  return {slot.number, true};
}

std::optional<std::size_t> RowSet::find(Row row) const {
  const Slot& slot = slots_[place_of(row, static_cast<std::uint32_t>(hash_of(row)))];
  if (slot.number == Slot::kFree) return std::nullopt;
  return slot.number;
}

std::size_t RowSet::place_of(Row row, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t place = hash & mask;; place = (place + 1) & mask) {
    const Slot& slot = slots_[place];
    if (slot.number == Slot::kFree ||
        (slot.hash == hash && std::ranges::equal(rows_->read(slot.number), row)))
      return place;
  }
}

void RowSet::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.number == Slot::kFree) continue;
    std::size_t place = slot.hash & mask;
    while (slots_[place].number != Slot::kFree) place = (place + 1) & mask;
    slots_[place] = slot;
  }
}

}  // namespace sparqal::runtime
