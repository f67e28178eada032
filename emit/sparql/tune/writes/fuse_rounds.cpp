// On a store where writing costs more than computing, several rounds become one query:
//
//     DO ( x <- F(x) ) UNTIL (TIMES 6)     ==>     DO ( x <- F(F(F(x))) ) UNTIL (TIMES 2)
//
// Safe if the query is deterministic. It pays if the store evaluates each nested copy once.
// look_ahead.cpp does the same for a loop that runs to a fixpoint.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/incremental/nesting.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

constexpr std::uint64_t kMostRounds = 3;

/// The query applied `rounds` times.
Query repeated(const Assign& assign, std::uint64_t rounds, const Shapes& shapes) {
  Query query = assign.query;
  if (rounds == 1) return query;
  put_for_reads(query, assign.table, repeated(assign, rounds - 1, shapes));
  simplify(query, shapes);
  return query;
}

std::uint64_t rounds_to_fuse(const Loop& loop, const Shapes& shapes) {
  const Assign* assign = loop.body.size() == 1 ? as<Assign>(loop.body[0]) : nullptr;
  const Times* times = std::get_if<Times>(&loop.until);
  if (assign == nullptr || times == nullptr || assign->mode != Assign::Mode::Replace ||
      !can_be_nested(assign->query) || !is_deterministic(assign->query, shapes) ||
      !can_nest_rounds(group_of(assign->query), assign->table)) {
    return 1;
  }
  return std::min(kMostRounds, count_of(times->count));
}

}  // namespace

void fuse_rounds(Algebra& algebra, SparqlContext& context) {
  if (!context.sparql.store().writing_dominates) return;
  const Shapes shapes(algebra.body);
  each_block(algebra.body, [&](Block& block) {
    for (auto at = block.begin(); at != block.end(); ++at) {
      Loop* loop = as<Loop>(*at);
      const std::uint64_t fused = loop != nullptr ? rounds_to_fuse(*loop, shapes) : 1;
      if (fused < 2) continue;
      Statement rest = loop->body[0];
      Assign& one_round = *as<Assign>(rest);
      context.changed(rest.span,
                      fmt::format("`{}` is stored only every {} rounds", one_round.table, fused));

      Term& count = std::get<Times>(loop->until).count;
      const std::uint64_t left_over = count_of(count) % fused;
      count = integer(count_of(count) / fused);
      as<Assign>(loop->body[0])->query = repeated(one_round, fused, shapes);
      if (left_over == 0) continue;
      one_round.query = repeated(one_round, left_over, shapes);
      at = block.insert(at + 1, std::move(rest));
    }
  });
}

}  // namespace sparqal::emit
