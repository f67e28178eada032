// On a store where writing costs more than computing, several rounds become one query:
//
//     DO ( x <- F(x) ) UNTIL (TIMES 6)     ==>     DO ( x <- F(F(F(x))) ) UNTIL (TIMES 2)
//
// Safe if the query is deterministic. It pays only if the table is read once, as an operand of the
// query's own join. Anywhere else, the store may evaluate the earlier rounds again for each row.

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/passes/passes.hpp"
#include "compiler/passes/simplify.hpp"
#include "compiler/passes/substitute.hpp"

namespace sparqal {
namespace {

constexpr std::uint64_t kMostRounds = 3;

/// The query applied `rounds` times.
Query repeated(const Assign& assign, std::uint64_t rounds, const Shapes& shapes) {
  Query query = assign.query;
  if (rounds == 1) return query;
  const Query earlier = repeated(assign, rounds - 1, shapes);
  each_open_read(query, [&](Element& element, bool /*in_exists*/) {
    const Read read = *as<Read>(element);
    if (read.table == assign.table) element = {as_sub_select(earlier, read)};
  });
  simplify(query, shapes);
  return query;
}

std::uint64_t rounds_to_fuse(Loop& loop, const Shapes& shapes) {
  Assign* assign = loop.body.size() == 1 ? as<Assign>(loop.body[0]) : nullptr;
  if (assign == nullptr || !std::holds_alternative<Times>(loop.until) ||
      assign->mode != Assign::Mode::Replace || !is_deterministic(assign->query, shapes)) {
    return 1;
  }
  const auto is_own_read = [&](const Element& element) {
    return is<Read>(element) && as<Read>(element)->table == assign->table;
  };
  if (count_reads(*assign)[assign->table] != 1 || !assign->query.dataset.empty() ||
      std::ranges::none_of(assign->query.where.elements, is_own_read))
    return 1;
  return std::min(kMostRounds, count_of(std::get<Times>(loop.until).count));
}

}  // namespace

void fuse_rounds(Algebra& algebra, Context& context) {
  if (!context.options.store.writing_dominates) return;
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

}  // namespace sparqal
