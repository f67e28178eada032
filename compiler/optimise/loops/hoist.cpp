// What is the same in every round is computed once, before the loop:
//
//     DO ( a <- P;  x <- { QVALUES(x) QVALUES(a) { SELECT ... GROUP BY ... } } )
//         ==>     a <- P;  b <- SELECT ... GROUP BY ...;
//                 DO ( x <- { QVALUES(x) QVALUES(a) QVALUES(b) } )
//
// Safe if the query is deterministic, reads nothing that the loop assigns, takes nothing from the
// query around it, and may run before what it passes. An invariant REFUSE moves too, and so frees
// what it guards. A body runs at least once, so no work is added. A sub-pattern is only worth a
// table if it groups or sorts, or if it removes duplicates or follows a path of any length; a plain
// join is cheaper to look up in place.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

bool is_costly(const Query& select) { return !is_row_wise(select) || select.distinct; }

/// `?a :p+ :fixed` walks the same part of the data whatever it is joined with.
bool is_anchored_walk(const Triple& triple) {
  const auto repeats = [](const Path& path) {
    return path.kind == Path::Kind::OneOrMore || path.kind == Path::Kind::ZeroOrMore;
  };
  return triple.subject.is_variable() != triple.object.is_variable() &&
         contains<Path>(triple, repeats);
}

class Hoister {
 public:
  Hoister(const Block& block, Context& context)
      : context_(context),
        shapes_(block),
        assignments_(count_assignments(block)),
        names_(table_names(block)) {}

  void hoist_in(Block& block) {
    Block result;
    for (Statement& statement : block) {
      Loop* loop = as<Loop>(statement);
      if (loop != nullptr && loop->until != decltype(loop->until){Times{integer(1)}})
        hoist_from(*loop, result);
      result.push_back(std::move(statement));
    }
    block = std::move(result);
  }

 private:
  void hoist_from(Loop& loop, Block& before) {
    varying_ = count_assignments(loop.body).tables();
    Block body;
    for (Statement& statement : loop.body) {
      if (hoist_whole(statement, body)) {
        before.push_back(std::move(statement));
        continue;
      }
      Assign* assign = as<Assign>(statement);
      if (assign != nullptr && !is_invariant(assign->query))
        hoist_parts(*assign, statement.span, body, before);
      body.push_back(std::move(statement));
    }
    loop.body = std::move(body);
  }

  /// Tells whether the statement leaves the loop. `earlier` is what stays in the round before it.
  bool hoist_whole(const Statement& statement, const Block& earlier) {
    if (const Refuse* refuse = as<Refuse>(statement)) {
      if (!is_invariant(refuse->condition.query) || !may_run_before(statement, earlier, shapes_) ||
          contains<Loop>(earlier) || contains<Watch>(earlier))
        return false;
      context_.changed(statement.span, "a test for data to refuse is made once, before the loop");
      return true;
    }
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr || assignments_[assign->table] != 1 || !is_invariant(assign->query))
      return false;
    if (!may_run_before(statement, earlier, shapes_)) {
      context_.stopped(
          statement.span,
          fmt::format(
              "`{}` is computed in each round: it may fail on data that an earlier step refuses",
              assign->table));
      return false;
    }
    context_.changed(statement.span,
                     fmt::format("`{}` is computed once, before the loop", assign->table));
    varying_.erase(assign->table);
    return true;
  }

  [[nodiscard]] bool is_invariant(const Query& query) const {
    const auto varies = [&](const Read& read) { return varying_.contains(read.table); };
    return !contains<Read>(query, varies) && is_deterministic(query, shapes_);
  }

  void hoist_parts(Assign& assign, Span span, const Block& earlier, Block& before) {
    if (!can_be_nested(assign.query) || counts_distinct_rows(assign.query)) return;
    walk_scopes(assign.query, [&](Element& element, const Scope& scope) {
      if (!scope.is_independent()) return false;
      std::optional<Query> part;
      if (const Query* select = as<Query>(element); select != nullptr && is_costly(*select))
        part = *select;
      if (const Triple* triple = as<Triple>(element);
          triple != nullptr && is_anchored_walk(*triple)) {
        part = select(in_scope(element), group_of(*triple));
      }
      if (!part || !is_invariant(*part) || !may_run_before({Assign{"", *part}}, earlier, shapes_))
        return true;
      const std::string table = names_.fresh(assign.table + "_part");
      element = {read(table, columns_of(*part))};
      before.push_back({Assign{table, std::move(*part)}, span});
      shapes_.learn(*as<Assign>(before.back()));
      assignments_.add(table);
      context_.changed(
          span, fmt::format("a part of `{}` is computed once, as `{}`", assign.table, table));
      return false;
    });
  }

  Context& context_;
  Shapes shapes_;
  TableCounts assignments_;
  NameSupply names_;
  Names varying_;
};

}  // namespace

void hoist_invariants(Algebra& algebra, Context& context) {
  Hoister hoister(algebra.body, context);
  each_block(algebra.body, [&](Block& block) { hoister.hoist_in(block); });
}

}  // namespace sparqal
