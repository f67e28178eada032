// Terms as numbers, which are equal where the terms count as the same.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "runtime/rows/table.hpp"

namespace sparqal::api {

/// A hash, wide enough that two terms never share one in practice.
using Key = std::uint64_t;

Key combined(Key first, Key second);

/// Whether it is a well-formed number of a type that may have been rounded.
bool is_inexact(const runtime::Cell& cell);
bool is_number(const runtime::Cell& cell);

/// All blank nodes have one key, and the case of a language tag never matters.
class Keys {
 public:
  /// Term by term.
  Keys() = default;

  /// By value, for the terms of these tables. Integers are exact. Other numbers may differ after 9
  /// digits or 12 places, and floats after 6 digits. With `reads_numerals`, so may strings that
  /// spell a number.
  Keys(const std::vector<runtime::SharedTable>& tables, bool reads_numerals,
       const runtime::Watchdog& watchdog);

  [[nodiscard]] Key of(const runtime::Cell& cell) const;
  [[nodiscard]] Key of(runtime::Row row) const;

 private:
  /// From the key of a term to that of its value.
  std::unordered_map<Key, Key> values_;
};

}  // namespace sparqal::api
