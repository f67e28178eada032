//     DO ( ... ) UNTIL (FIXPOINT(x));
//         ==>     DO ( LET saved = (SELECT * { QVALUES(x) }); ... ) UNTIL (ASK {
//                   FILTER NOT EXISTS { QVALUES(x) MINUS { QVALUES(saved) } }
//                   FILTER NOT EXISTS { QVALUES(saved) MINUS { QVALUES(x) } } });
//
// Each cell must be bound, or rows that differ could still match.

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"
#include "tests/reword/rewordings.hpp"

namespace sparqal::reword {
namespace {

Filter filter_within(const Read& rows, const Read& others, bool uses_minus) {
  const Group other = group_of(others);
  return filter_not_exists(uses_minus ? group_of(rows, Minus{other})
                                      : group_of(rows, filter_not_exists(other)));
}

void compare_with_copy(Loop& loop, const Read& now, Draft& draft) {
  const Columns columns = in_scope(Element{now});
  const Read saved = read(table_names(draft.procedure.body).fresh("saved"), columns);
  const bool uses_minus = draft.dice.toss();
  loop.body.insert(loop.body.begin(), {Assign{saved.table, copy_of(now.table, columns)}});
  loop.until = Ask{
      ask(group_of(filter_within(now, saved, uses_minus), filter_within(saved, now, uses_minus)))};
}

}  // namespace

Offers fixpoint_as_ask(Draft& draft) {
  Offers offers;
  walk<Statement>(draft.procedure.body, [&](Statement& statement) {
    Loop* loop = as<Loop>(statement);
    if (loop == nullptr || stays_as_written(statement)) return false;
    if (const auto* fixpoint = std::get_if<Fixpoint>(&loop->until)) {
      const Read& rows = fixpoint->rows;
      if (!rows.bindings.empty() && draft.shapes.table(rows.table).binds(mentioned(rows)))
        offers.emplace_back([&draft, loop, rows] { compare_with_copy(*loop, rows, draft); });
    }
    return true;
  });
  return offers;
}

}  // namespace sparqal::reword
