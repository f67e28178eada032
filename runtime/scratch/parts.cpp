#include "runtime/scratch/parts.hpp"

#include "runtime/requests.hpp"

namespace sparqal::runtime {
namespace {

/// Rows that still agree after so many bits of their digests are equal.
constexpr std::size_t kMostBits = 20;

}  // namespace

std::optional<std::size_t> PartedUpdates::send(const std::string& prologue, const Update& update) {
  const auto before = update.parts ? bits_.find(&update) : bits_.end();
  const std::size_t least_bits = before == bits_.end() ? 0 : before->second - 1;
  if (least_bits == 0) {
    try {
      return store_.update(prologue + update.text, update.is_repeatable, watchdog_);
    } catch (const RunError& error) {
      refuse_unless_too_large(error, update.parts.has_value());
    }
  }
  if (const std::string& first = update.parts.value().before; !first.empty())
    store_.update(prologue + first, update.is_repeatable, watchdog_);
  bits_[&update] = send_part(prologue, update, "", std::max<std::size_t>(least_bits, 1));
  return std::nullopt;
}

std::size_t PartedUpdates::send_part(const std::string& prologue, const Update& update,
                                     const std::string& bits, std::size_t least_bits) {
  if (bits.size() >= least_bits) {
    try {
      store_.update(prologue + requests::part(update.parts.value(), bits), false, watchdog_);
      return bits.size();
    } catch (const RunError& error) {
      refuse_unless_too_large(error, bits.size() < kMostBits);
    }
  }
  // The halves are alike in size, so the second need not find out again what the first has.
  const std::size_t needed = send_part(prologue, update, bits + '0', least_bits);
  return std::max(needed, send_part(prologue, update, bits + '1', needed));
}

void PartedUpdates::refuse_unless_too_large(RunError error, bool can_split) const {
  const std::string_view words = store_.traits().words_for_too_many_triples;
  const bool is_too_large =
      !words.empty() && std::string_view(error.what()).find(words) != std::string_view::npos;
  if (is_too_large && can_split) return;
  if (is_too_large) {
    error.hint =
        "raise the store's limit on triples (Virtuoso's MaxConstructTriples); an update is sent in "
        "parts only if its rows differ, and are the same each time";
  }
  throw RunError(error);
}

}  // namespace sparqal::runtime
