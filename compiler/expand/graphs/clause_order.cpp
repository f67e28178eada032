#include "compiler/expand/graphs/clause_order.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"

namespace sparqal {
namespace {

using Indices = std::set<std::size_t>;

/// For each clause, itself and all that it depends on.
std::vector<Indices> dependencies_of(const std::vector<Clause>& clauses) {
  std::map<std::string, std::size_t> index_of;
  for (std::size_t i = 0; i < clauses.size(); ++i) index_of[clauses[i].recursion.table] = i;
  std::vector<Indices> direct(clauses.size());
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const auto note = [&](const Read& read) {
      if (index_of.contains(read.table)) direct[i].insert(index_of.at(read.table));
    };
    each<Read>(clauses[i].recursion, note);
    each<Read>(clauses[i].helpers, note);
  }
  std::vector<Indices> all(clauses.size());
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    for (std::vector<std::size_t> open{i}; !open.empty();) {
      const std::size_t next = open.back();
      open.pop_back();
      if (all[i].insert(next).second)
        open.insert(open.end(), direct[next].begin(), direct[next].end());
    }
  }
  return all;
}

}  // namespace

std::vector<Cycle> in_order_of_reading(std::vector<Clause> clauses) {
  const std::vector<Indices> needs = dependencies_of(clauses);
  std::vector<Cycle> cycles;
  Indices done;
  const std::function<void(std::size_t)> add = [&](std::size_t first) {
    if (done.contains(first)) return;
    Cycle cycle;
    for (const std::size_t other : needs[first]) {
      if (!needs[other].contains(first)) {
        add(other);
        continue;
      }
      done.insert(other);
      cycle.push_back(std::move(clauses[other]));
    }
    cycles.push_back(std::move(cycle));
  };
  for (std::size_t i = 0; i < clauses.size(); ++i) add(i);
  return cycles;
}

std::uint64_t rounds_of(const Cycle& cycle) {
  std::uint64_t rounds = 0;
  for (const Clause& clause : cycle) {
    const std::optional<Term>& own = clause.recursion.rounds;
    if (!own) continue;
    if (rounds != 0 && rounds != count_of(*own)) {
      throw SourceError(
          Fault::Unsupported, own->span,
          fmt::format("this clause and one with `MAXRECURSION {}` read each other", rounds),
          "they take their steps together, so give them the same number");
    }
    rounds = count_of(*own);
  }
  return rounds;
}

}  // namespace sparqal
