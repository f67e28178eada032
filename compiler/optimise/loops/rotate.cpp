// Where the last assignment of a round is read once, by the next round, the loop is turned so that
// the two meet and `inline` can join them. One table less is written each round:
//
//     DO ( y <- G(x);  x <- F(y) )          y <- G(x);
//     UNTIL (TIMES n)               ==>     DO ( x <- F(y);  y <- G(x) ) UNTIL (TIMES n - 1);
//                                           x <- F(y)
//
// The same statements run in the same order, so this is always safe.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/substitute.hpp"

namespace sparqal {
namespace {

/// The statements before the loop repeat those in it, so the plan grows.
constexpr std::size_t kLongestBody = 3;

bool pays(Loop& loop, const Shapes& shapes) {
  const auto* times = std::get_if<Times>(&loop.until);
  const auto replaces = [](const Statement& statement) {
    return is<Assign>(statement) && as<Assign>(statement)->mode == Assign::Mode::Replace;
  };
  if (times == nullptr || count_of(times->count) < 3 || loop.body.size() < 2 ||
      loop.body.size() > kLongestBody || !std::ranges::all_of(loop.body, replaces)) {
    return false;
  }
  const Assign& last = *as<Assign>(loop.body.back());
  if (count_reads(loop)[last.table] != 1 || count_assignments(loop)[last.table] != 1 ||
      !is_deterministic(last.query, shapes) || !can_be_nested(last.query)) {
    return false;
  }
  bool can_inline = false;
  each_open_read(as<Assign>(loop.body.front())->query, [&](Element& element, const Scope& scope) {
    can_inline = can_inline || (!scope.is_correlated && as<Read>(element)->table == last.table);
  });
  return can_inline;
}

}  // namespace

void rotate_loops(Algebra& algebra, Context& context) {
  const Shapes shapes(algebra.body);
  each_block(algebra.body, [&](Block& block) {
    Block result;
    for (Statement& statement : block) {
      Loop* loop = as<Loop>(statement);
      if (loop == nullptr || !pays(*loop, shapes)) {
        result.push_back(std::move(statement));
        continue;
      }
      Statement last = loop->body.back();
      context.changed(last.span, fmt::format("`{}` is computed at the start of the next round",
                                             as<Assign>(last)->table));
      result.insert(result.end(), loop->body.begin(), loop->body.end() - 1);
      std::rotate(loop->body.begin(), loop->body.end() - 1, loop->body.end());
      Term& count = std::get<Times>(loop->until).count;
      count = integer(count_of(count) - 1);
      result.push_back(std::move(statement));
      result.push_back(std::move(last));
    }
    block = std::move(result);
  });
}

}  // namespace sparqal
