// An inner loop starts from all its rows each time. Where sets only grow from each other, the order
// in which they do so has no bearing on the end, so one loop does for both:
//
//     DO ( DO ( x <- F(x, y) ) UNTIL (FIXPOINT(x));         DO ( x <- F(x, y);  y <- G(x, y);
//          y <- G(x, y) )                            ==>         all <- x UNION y )
//     UNTIL (FIXPOINT(y))                                   UNTIL (FIXPOINT(all))
//
// Safe if no step loses rows when a table gains, and the source too ends only once nothing can
// change: `y` is all that one round reads of the last, but for what an inner loop has settled.

#include <fmt/core.h>

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/incremental/accumulating_loop.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/rewrite/differences.hpp"

namespace sparqal {
namespace {

/// The assignments of the loop and of its inner loops, if it ends only at a fixpoint of them all.
std::optional<Block> flat_body(const Loop& loop) {
  const auto* until = std::get_if<Fixpoint>(&loop.until);
  const auto is_cut_short = [](const Loop& any) { return any.most_rounds.has_value(); };
  if (until == nullptr || contains<Loop>(loop, is_cut_short) || !contains<Loop>(loop.body))
    return std::nullopt;
  const TableCounts assigned = count_assignments(loop);
  Names settled{until->rows.table};
  Block body;
  for (const Statement& statement : loop.body) {
    const Loop* inner = as<Loop>(statement);
    const Statement& step =
        inner != nullptr && inner->body.size() == 1 ? inner->body[0] : statement;
    const Assign* assign = as<Assign>(step);
    if (assign == nullptr || assign->mode != Assign::Mode::Replace || assigned[assign->table] != 1)
      return std::nullopt;
    if (inner != nullptr) {
      const auto* its_test = std::get_if<Fixpoint>(&inner->until);
      if (its_test == nullptr || its_test->rows.table != assign->table) return std::nullopt;
      settled.insert(assign->table);
    }
    const auto is_stale = [&](const Read& rows) {
      return assigned[rows.table] > 0 && !settled.contains(rows.table);
    };
    if (contains<Read>(*assign, is_stale)) return std::nullopt;
    settled.insert(assign->table);
    body.push_back(step);
  }
  return body;
}

bool only_grows(const Site& site, const Shapes& shapes, const Context& context) {
  Changes gaining;
  for (const std::string& table : count_assignments(site.loop()).tables())
    gaining[table] = {kGains};
  const Assign& assign = site.assign();
  const std::optional<Accumulation> growth = as_accumulation(assign.table, assign.query, shapes);
  if (!growth || !growth->head.is_set() || !assign.query.distinct) return false;
  const auto may_lose = [&](const Step& step) {
    return may_change(step.pattern, kLosses, gaining, shapes);
  };
  const auto found = analyse_accumulation(site, *growth, shapes, context);
  const auto* growing = std::get_if<AccumulatingLoop>(&found);
  return growing != nullptr && growing->is_deterministic &&
         std::ranges::none_of(growth->steps, may_lose);
}

/// Makes the loop run until all its tables stay, and gives the first value of the one that it
/// tests.
Assign test_all(Loop& loop, Span span, const std::string& name, const Shapes& shapes) {
  std::map<std::string, Group> tables;
  for (const std::string& table : count_assignments(loop).tables())
    tables[table] = group_of(read(table, shapes.columns(table)));
  const Query all = told_apart(tables);
  loop.body.push_back({Assign{name, all}, span});
  loop.until = Fixpoint{read(name, columns_of(all))};
  return {name, select(columns_of(all), no_rows())};
}

}  // namespace

void flatten_loops(Algebra& algebra, Context& context) {
  each_block(algebra.body, [&](Block& block) {
    for (std::size_t at = 0; at < block.size(); ++at) {
      Loop* loop = as<Loop>(block[at]);
      std::optional<Block> body = loop != nullptr ? flat_body(*loop) : std::nullopt;
      if (!body) continue;
      const Shapes shapes(algebra.body, context.assumed);
      std::swap(loop->body, *body);
      bool grows = true;
      for (std::size_t i = 0; i < loop->body.size(); ++i)
        grows = grows && only_grows({block, at, i}, shapes, context);
      if (!grows) {
        std::swap(loop->body, *body);
        continue;
      }
      const Span span = block[at].span;
      context.changed(span, "the inner loop's rounds are those of the outer one");
      Assign start = test_all(*loop, span, table_names(algebra.body).fresh("all"), shapes);
      block.insert(block.begin() + static_cast<std::ptrdiff_t>(at++), {std::move(start), span});
    }
  });
}

}  // namespace sparqal
