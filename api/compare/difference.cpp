#include "api/compare/difference.hpp"

#include <fmt/core.h>

#include <span>
#include <unordered_set>
#include <utility>

#include "runtime/formats/terms.hpp"

namespace sparqal::api {
namespace {

using runtime::Cell;

/// How far around a blank node two answers are compared.
constexpr int kMostSteps = 64;
constexpr std::size_t kMostListedRows = 5;

/// The rows of one table, each with a key that takes in more of its surroundings at every step.
class Side {
 public:
  struct Entry {
    std::size_t row;
    Key key;
    std::vector<std::size_t> nodes;
  };

  Side(const runtime::Table& table, const Keys& keys, Duplicates duplicates,
       const runtime::Watchdog& watchdog) {
    std::unordered_map<std::string_view, std::size_t> numbers;
    std::unordered_set<Key> seen;
    std::size_t number = 0;
    table.for_each(watchdog, [&](runtime::Row row) {
      Entry entry{number++, keys.of(row)};
      Key identity = entry.key;
      for (const Cell& cell : row) {
        if (cell.kind != Cell::Kind::Blank) continue;
        entry.nodes.push_back(numbers.emplace(cell.text, numbers.size()).first->second);
        identity = combined(identity, entry.nodes.back());
      }
      if (duplicates == Duplicates::Count || seen.insert(identity).second)
        entries_.push_back(std::move(entry));
    });
    node_count_ = numbers.size();
  }

  /// Gives the number of kinds of blank node that it can now tell apart.
  std::size_t step() {
    std::erase_if(entries_, [](const Entry& entry) { return entry.nodes.empty(); });
    std::vector<Key> kinds(node_count_);
    for (const Entry& entry : entries_) {
      for (std::size_t i = 0; i < entry.nodes.size(); ++i)
        kinds[entry.nodes[i]] += combined(entry.key, i);
    }
    for (Entry& entry : entries_) {
      for (const std::size_t node : entry.nodes) entry.key = combined(entry.key, kinds[node]);
    }
    return std::unordered_set(kinds.begin(), kinds.end()).size();
  }

  [[nodiscard]] std::vector<std::size_t> rows_not_in(const Side& other) const {
    std::unordered_map<Key, std::size_t> unmatched;
    for (const Entry& entry : other.entries_) ++unmatched[entry.key];
    std::vector<std::size_t> rows;
    for (const Entry& entry : entries_) {
      if (std::size_t& count = unmatched[entry.key]; count > 0) --count;
      else rows.push_back(entry.row);
    }
    return rows;
  }

 private:
  std::vector<Entry> entries_;
  std::size_t node_count_ = 0;
};

}  // namespace

Difference difference(const runtime::Table& first, const runtime::Table& second, const Keys& keys,
                      Duplicates duplicates, const runtime::Watchdog& watchdog) {
  Side left(first, keys, duplicates, watchdog);
  Side right(second, keys, duplicates, watchdog);
  std::size_t kinds = 0;
  bool is_settled = false;
  for (int steps = 0;; ++steps) {
    watchdog.check();
    Difference found{left.rows_not_in(right), right.rows_not_in(left)};
    if (!found.empty() || is_settled || steps == kMostSteps) return found;
    const std::size_t before = std::exchange(kinds, left.step() + right.step());
    is_settled = kinds == before;
  }
}

bool same_sequence(const runtime::Table& first, const runtime::Table& second, const Keys& keys) {
  if (first.size() != second.size()) return false;
  for (std::size_t row = 0; row < first.size(); ++row) {
    if (keys.of(first.read(row)) != keys.of(second.read(row))) return false;
  }
  return true;
}

std::string listing(const std::string& heading, const runtime::Table& table,
                    const std::vector<std::size_t>& rows, const runtime::Prefixes& prefixes,
                    const std::string& indent) {
  if (rows.empty()) return "";
  std::string text = fmt::format("\n{}{} ({}):", indent, heading, rows.size());
  for (const std::size_t row : std::span(rows).first(std::min(rows.size(), kMostListedRows))) {
    text += "\n" + indent;
    for (const Cell& cell : table.read(row)) {
      text += cell.kind == Cell::Kind::Unbound ? "  UNDEF" : "  ";
      runtime::append_term(text, cell, prefixes);
    }
  }
  return rows.size() > kMostListedRows ? text + "\n" + indent + "  ..." : text;
}

}  // namespace sparqal::api
