// On a store where writing costs more than computing, several rounds become one query:
//
//     DO ( x <- F(x) ) UNTIL (TIMES 6)     ==>     DO ( x <- F(F(F(x))) ) UNTIL (TIMES 2)
//
// Safe if the query is deterministic. It pays if the store evaluates each nested copy once, and the
// table is read at most twice, since the copies multiply. look_ahead.cpp does the same for a loop
// that runs to a fixpoint.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/passes/nesting.hpp"
#include "compiler/passes/passes.hpp"
#include "compiler/passes/simplify.hpp"
#include "compiler/passes/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The most rounds that make no more than three copies of the query.
std::uint64_t most_rounds(const Assign& assign) {
  switch (count_reads(assign)[assign.table]) {
    case 1: return 3;
    case 2: return 2;
    default: return 1;
  }
}

/// The query applied `rounds` times. `nestable` is its form for a table that is a sub-select.
Query repeated(const Assign& assign, const Query& nestable, std::uint64_t rounds,
               const Shapes& shapes) {
  if (rounds == 1) return assign.query;
  Query query = nestable;
  put_for_reads(query, assign.table, repeated(assign, nestable, rounds - 1, shapes));
  simplify(query, shapes);
  return query;
}

/// The query of the loop's only assignment, in a form that earlier rounds can be nested in.
std::optional<Query> nestable_round(const Loop& loop, const Shapes& shapes) {
  const Assign* assign = loop.body.size() == 1 ? as<Assign>(loop.body[0]) : nullptr;
  const Times* times = std::get_if<Times>(&loop.until);
  if (assign == nullptr || times == nullptr || count_of(times->count) < 2 ||
      most_rounds(*assign) < 2 || assign->mode != Assign::Mode::Replace ||
      !assign->query.dataset.empty() || !is_deterministic(assign->query, shapes)) {
    return std::nullopt;
  }
  Query query = assign->query;
  pad_with_zeros(query, assign->table, shapes);
  return can_nest_rounds(group_of(query), assign->table, shapes) ? std::optional(query)
                                                                 : std::nullopt;
}

}  // namespace

void fuse_rounds(Algebra& algebra, Context& context) {
  if (!context.options.store.writing_dominates) return;
  const Shapes shapes(algebra.body);
  each_block(algebra.body, [&](Block& block) {
    for (auto at = block.begin(); at != block.end(); ++at) {
      Loop* loop = as<Loop>(*at);
      const std::optional<Query> nestable =
          loop != nullptr ? nestable_round(*loop, shapes) : std::nullopt;
      if (!nestable) continue;
      Term& count = std::get<Times>(loop->until).count;
      Statement rest = loop->body[0];
      Assign& one_round = *as<Assign>(rest);
      const std::uint64_t fused = std::min(most_rounds(one_round), count_of(count));
      context.changed(rest.span,
                      fmt::format("`{}` is stored only every {} rounds", one_round.table, fused));

      const std::uint64_t left_over = count_of(count) % fused;
      count = integer(count_of(count) / fused);
      as<Assign>(loop->body[0])->query = repeated(one_round, *nestable, fused, shapes);
      if (left_over == 0) continue;
      one_round.query = repeated(one_round, *nestable, left_over, shapes);
      at = block.insert(at + 1, std::move(rest));
    }
  });
}

}  // namespace sparqal
