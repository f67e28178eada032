// A table that is read once is not written; its query takes the place of the QVALUES:
//
//     a <- P;  b <- SELECT ... { QVALUES(a) Q }     ==>     b <- SELECT ... { { P } Q }
//
// Safe if the query is deterministic, and at the new place has the same inputs and active graph.
// It never moves into a loop or an EXISTS, where it would be evaluated again and again. For the
// same reason a query that groups stays out of an OPTIONAL.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"

namespace sparqal {
namespace {

/// Beyond these a query gets hard to read, and hard for a store to plan.
constexpr int kDeepestNesting = 4;
constexpr int kMostElements = 40;

bool is_small(const Query& query) {
  return count_elements(query) <= kMostElements && nesting_depth(query) <= kDeepestNesting &&
         !contains<Values>(query, is_long);
}

class Inliner {
 public:
  Inliner(const Block& block, Context& context)
      : context_(context),
        shapes_(block),
        reads_(count_reads(block)),
        assignments_(count_assignments(block)) {}

  /// `test` is the query, if any, that is asked at the end of the block.
  void inline_in(Block& block, Query* test) {
    Pending pending;
    for (Statement& statement : block) {
      if (Loop* loop = as<Loop>(statement)) {
        Ask* until = std::get_if<Ask>(&loop->until);
        inline_in(loop->body, until != nullptr ? &until->query : nullptr);
      } else {
        each_own_query(statement, [&](Query& query) { inline_into(query, pending); });
        for (Block* arm : blocks_in(statement)) inline_in(*arm, nullptr);
      }
      for (const std::string& table : count_assignments(statement).tables()) {
        for (const std::string& reader : std::exchange(pending.readers[table], {})) {
          pending.definitions.erase(reader);
        }
      }
      offer(statement, pending);
    }
    if (test != nullptr) inline_into(*test, pending);
    std::erase_if(block, [&](const Statement& statement) {
      return is<Assign>(statement) && inlined_.contains(as<Assign>(statement)->table);
    });
  }

 private:
  /// The assignments that may still move down to their use.
  struct Pending {
    std::map<std::string, Statement*> definitions;
    std::map<std::string, Names> readers;  ///< Of each input.
  };

  void offer(Statement& statement, Pending& pending) {
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr || assignments_[assign->table] != 1) return;
    if (reads_[assign->table] > 1) {
      context_.stopped(statement.span, fmt::format("`{}` is stored: it is read in {} places",
                                                   assign->table, reads_[assign->table]));
    }
    if (reads_[assign->table] != 1) return;
    if (!is_deterministic(assign->query, shapes_)) {
      context_.stopped(statement.span,
                       fmt::format("`{}` is stored: evaluating it elsewhere could give other rows",
                                   assign->table));
      return;
    }
    if (!can_be_nested(assign->query) || !is_small(assign->query)) return;
    pending.definitions[assign->table] = &statement;
    for (const std::string& input : count_reads(*assign).tables()) {
      pending.readers[input].insert(assign->table);
    }
  }

  void inline_into(Query& query, Pending& pending) {
    bool changed = false;
    each_open_read(query, [&](Element& element, const Scope& scope) {
      const Read read = *as<Read>(element);
      const auto found = pending.definitions.find(read.table);
      if (scope.is_correlated || found == pending.definitions.end()) return;
      const Query& definition = as<Assign>(*found->second)->query;
      if (scope.is_optional && contains<Query>(definition, is_grouped)) {
        return context_.stopped(
            found->second->span,
            fmt::format(
                "`{}` is stored: in `OPTIONAL`, a store may group its rows anew for each row",
                read.table));
      }
      element = {as_sub_select(definition, read)};
      context_.changed(
          found->second->span,
          fmt::format("`{}` is not stored: it is computed where it is read", read.table));
      inlined_.insert(read.table);
      changed = true;
    });
    if (changed) simplify(query, shapes_);
  }

  Context& context_;
  Shapes shapes_;
  TableCounts reads_;
  TableCounts assignments_;
  Names inlined_;
};

}  // namespace

void inline_single_uses(Algebra& algebra, Context& context) {
  Inliner(algebra.body, context).inline_in(algebra.body, nullptr);
}

}  // namespace sparqal
