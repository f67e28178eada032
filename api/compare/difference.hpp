// Whether two answers have the same rows, whatever their order and the labels of blank nodes.
#pragma once

#include <string>

#include "api/compare/keys.hpp"

namespace sparqal::api {

/// The numbers of the rows that one table has and the other lacks.
struct Difference {
  std::vector<std::size_t> only_first;
  std::vector<std::size_t> only_second;

  [[nodiscard]] bool empty() const { return only_first.empty() && only_second.empty(); }
};

enum class Duplicates { Count, AreIgnored };

/// The tables have the same columns. A blank node is known by the rows that it stands in, and in
/// turn by the nodes of those. That does not tell one ring of six from two rings of three.
Difference difference(const runtime::Table& first, const runtime::Table& second, const Keys& keys,
                      Duplicates duplicates, const runtime::Watchdog& watchdog);

/// Whether the rows also come in the same order.
bool same_sequence(const runtime::Table& first, const runtime::Table& second, const Keys& keys);

/// "HEADING (7):" and the first few of these rows, each on a line that starts with `indent`.
/// Empty if there are none.
std::string listing(const std::string& heading, const runtime::Table& table,
                    const std::vector<std::size_t>& rows, const runtime::Prefixes& prefixes,
                    const std::string& indent);

}  // namespace sparqal::api
