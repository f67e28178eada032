#include "emit/spark/sql/joins.hpp"

#include <array>

#include "emit/print/text.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {
namespace {

Cell is_null(const Cell& cell) {
  return truth(operand(cell, Binding::Sum) + " IS NULL", Binding::Comparison);
}

bool is_never_bound(const Cell& cell) { return cell.type == Type::None && !cell.is_certain(); }

Cell merged_cell(const Cell& left, const Cell& right) {
  if (!left.is_certain() && !right.is_certain()) return first_bound({left, right});
  if (!left.is_certain() || !right.is_certain()) return left.is_certain() ? left : right;
  Cell either = left.type == Type::Term && right.type != Type::Term ? right : left;
  either.kinds = left.kinds & right.kinds;
  either.objects_of = left.objects_of;
  either.objects_of.insert(right.objects_of.begin(), right.objects_of.end());
  either.is_node = left.is_node || right.is_node;
  return either;
}

std::string join_text(Join kind, const std::string& source, const std::vector<Cell>& tests) {
  constexpr std::array kWords{"JOIN ", "LEFT JOIN ", "SEMI JOIN ", "ANTI JOIN "};
  if (tests.empty() && kind == Join::Inner) return "CROSS JOIN " + source;
  const std::string head = kWords.at(static_cast<std::size_t>(kind)) + source;
  std::string line = head + " ON " + connected(tests).sql;
  if (line.size() <= kLineWidth + 8 || tests.size() < 2) return line;
  std::vector<std::string> parts;
  parts.reserve(tests.size());
  for (const Cell& test : tests) parts.push_back(operand(test, Binding::And));
  return head + " ON " + joined(parts, "\n  AND ");
}

}  // namespace

std::vector<Cell> Agreement::tests() const {
  std::vector<Cell> all = equalities;
  for (const auto& entry : doubts) all.push_back(entry.second);
  return all;
}

Agreement agreement_of(const Rows& left, const Rows& right) {
  Agreement agreement;
  for (const auto& [name, theirs] : right.cells) {
    if (!left.cells.contains(name)) continue;
    const Cell& ours = left.cells.at(name);
    if (ours.is_certain() && theirs.is_certain()) {
      agreement.equalities.push_back(same_term(theirs, ours));
    } else if (is_key(name)) {
      agreement.equalities.push_back(same_term(theirs, ours, "<=>"));
    } else if (!is_never_bound(ours) && !is_never_bound(theirs)) {
      std::vector<Cell> ways{same_term(theirs, ours)};
      if (!theirs.is_certain()) ways.push_back(is_null(theirs));
      if (!ours.is_certain()) ways.push_back(is_null(ours));
      agreement.doubts[name] = connected(ways, Binding::Or);
    }
  }
  return agreement;
}

Cells merged_cells(const Rows& left, const Rows& right) {
  Cells cells = left.cells;
  for (const auto& [name, theirs] : right.cells) {
    const auto [ours, is_new] = cells.try_emplace(name, theirs);
    if (!is_new && !is_key(name)) ours->second = merged_cell(ours->second, theirs);
  }
  return cells;
}

void make_operand(Builder& builder, Rows& rows, bool is_inner) {
  builder.settle(rows);
  // After an outer join, only a column is NULL where there was no match. And Spark takes no
  // function of Python's in its condition.
  const auto is_column = [](const auto& entry) {
    return entry.second.binding == Binding::Column || entry.second.type == Type::None;
  };
  const bool is_plain = rows.sources.size() == 1 && std::ranges::all_of(rows.cells, is_column) &&
                        !calls_support(connected(rows.conditions).sql);
  if (is_inner ? rows.sources.size() > 1 : !is_plain)
    rows = builder.scan(builder.as_part(std::vector{rows}, "found"));
}

void attach(Buckets& buckets, Rows& left, Join kind, Rows right, std::vector<Cell> tests) {
  if (!left.sources.empty() && !right.sources.empty()) buckets.note_join(left, right);
  std::vector<Cell>& place = kind == Join::Inner ? left.conditions : tests;
  place.insert(place.end(), right.conditions.begin(), right.conditions.end());
  if (left.sources.empty() || right.sources.empty()) {
    left.conditions.insert(left.conditions.end(), tests.begin(), tests.end());
    if (left.sources.empty()) left.sources = right.sources, left.scanned = right.scanned;
  } else {
    left.sources.push_back(join_text(kind, right.sources[0], tests));
  }
  left.parts.insert(left.parts.end(), right.parts.begin(), right.parts.end());
  left.aliases.insert(left.aliases.end(), right.aliases.begin(), right.aliases.end());
  left.cost += right.cost;

  if (kind == Join::Semi || kind == Join::Anti) return;
  for (auto& entry : right.cells) {
    if (kind == Join::Inner) break;
    entry.second.kinds |= kUnbound;
    entry.second.as_double.clear();
  }
  left.cells = merged_cells(left, right);
}

}  // namespace sparqal::emit::spark
