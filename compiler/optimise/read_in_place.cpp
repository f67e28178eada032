// A table that only selects from the data is not copied; each use matches the data again:
//
//     edges <- SELECT ?a ?b { ?a :edge ?b };  DO ( ... QVALUES(edges) ... )
//                                                            ==>     DO ( ... ?a :edge ?b ... )
//
// The data does not change during a run, so this is always safe. It pays where the query is one
// triple pattern, or a union of such: matching it costs no more than reading a copy would. A join
// or a filter may be selective, so its result stays stored. A mere renaming of a table that is
// assigned once, outside loops, is treated the same way.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"

namespace sparqal {
namespace {

constexpr std::size_t kMostBranches = 4;

bool is_lookup(const Group& group, const Names& constant_tables) {
  if (const auto* triple = sole<Triple>(group)) return triple->path.is_step();
  if (const auto* read = sole<Read>(group)) return constant_tables.contains(read->table);
  if (const auto* graph = sole<Graph>(group)) return is_lookup(graph->pattern, {});
  const auto* alternatives = sole<Union>(group);
  return alternatives != nullptr && alternatives->branches.size() <= kMostBranches &&
         std::ranges::all_of(alternatives->branches, [&](const Group& branch) {
           return sole<Union>(branch) == nullptr && is_lookup(branch, constant_tables);
         });
}

/// Whether each row of the pattern is one of the table, but for repeats from different branches.
/// Otherwise DISTINCT may have made the table much smaller than the data.
bool selects_all_it_matches(const Query& query) {
  return mentioned(query.where).size() == query.projection.size();
}

bool only_selects(const Query& query, const Names& constant_tables) {
  const auto copies = [](const Selection& s) { return copied_variable(s) != nullptr; };
  return is_row_wise(query) && can_be_nested(query) && is_lookup(query.where, constant_tables) &&
         std::ranges::all_of(query.projection, copies) &&
         (!query.distinct || selects_all_it_matches(query));
}

}  // namespace

void read_in_place(Algebra& algebra, Context& context) {
  const Shapes shapes(algebra.body);
  const TableCounts assignments = count_assignments(algebra.body);
  Names constant_tables;
  for (const Statement& statement : algebra.body) {
    const Assign* assign = as<Assign>(statement);
    if (assign != nullptr && assignments[assign->table] == 1) constant_tables.insert(assign->table);
  }

  std::map<std::string, Query> lookups;
  const auto replace_reads = [&](Query& query) {
    const std::set<const Read*> blind = reads_blind_to_duplicates(query);
    bool changed = false;
    each_open_read(query, [&](Element& element, const Scope& /*scope*/) {
      const Read& read = *as<Read>(element);
      if (!lookups.contains(read.table)) return;
      Query lookup = lookups[read.table];
      if (lookup.distinct && !blind.contains(&read)) return;
      lookup.distinct = false;
      Query placed = as_sub_select(std::move(lookup), read);
      element = {std::move(placed)};
      changed = true;
    });
    if (changed) simplify(query, shapes);
  };
  each<Statement>(algebra.body, [&](Statement& statement) {
    each_own_query(statement, replace_reads);
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr || assignments[assign->table] != 1) return;
    if (!only_selects(assign->query, constant_tables)) return;
    Query& lookup = lookups[assign->table] = assign->query;
    lookup.distinct = false;
    lookup.distinct = assign->query.distinct && !shapes.of(lookup).is_set();
  });

  const TableCounts still_read = count_reads(algebra.body);
  each_block(algebra.body, [&](Block& block) {
    std::erase_if(block, [&](const Statement& statement) {
      const Assign* assign = as<Assign>(statement);
      if (assign == nullptr || !lookups.contains(assign->table) || still_read[assign->table] > 0)
        return false;
      context.changed(statement.span,
                      fmt::format("`{}` is not stored: it is read in place", assign->table));
      return true;
    });
  });
}

}  // namespace sparqal
