// Tells when a deterministic loop has come back to an earlier state.
#pragma once

#include <cstdint>
#include <optional>

#include "runtime/rows/rows.hpp"

namespace sparqal::runtime {

class CycleFinder {
 public:
  /// Rounds 16, 32, 64 and so on, and a few after each. Those alone would only show a period that
  /// is a power of two.
  static bool looks_at(std::uint64_t round);

  /// Takes one table of the state that this round leaves.
  void add(const std::string& name, const Rows& rows, const Watchdog& watchdog);

  /// Ends the round. Gives an earlier one that left the same state, if there was one.
  std::optional<std::uint64_t> earlier_round(std::uint64_t round);

 private:
  std::optional<std::uint64_t> digest_;
  /// Labels of blank nodes say nothing from one answer to the next.
  bool has_blank_nodes_ = false;
  std::map<std::uint64_t, std::uint64_t> rounds_;
};

}  // namespace sparqal::runtime
