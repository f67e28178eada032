// Assignments that the table algebra says in another way.

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {

//     x += Q     ==>     x <- x UNION Q
//     x -= Q     ==>     x <- x MINUS Q
//
// The passes know these forms, however they were worded, and write only what changes.
void expand_changes(Block& block) {
  const auto changes_rows = [](const Assign& assign) {
    return !assign.is_of_graph() && assign.mode != Assign::Mode::Replace;
  };
  if (!contains<Assign>(block, changes_rows)) return;
  start_with_first_appends(block);
  NameSupply tables = table_names(block);
  insert_before_each(block, [&](Statement& statement, Block& before) {
    Assign* assign = as<Assign>(statement);
    if (assign == nullptr || !changes_rows(*assign)) return;
    const bool adds = std::exchange(assign->mode, Assign::Mode::Replace) == Assign::Mode::Append;
    if (assign->mapping) {
      before.push_back(statement);
      const std::string mapped = as<Assign>(before.back())->table =
          tables.fresh(assign->table + "_mapped");
      *assign = {assign->table, select_all(group_of(Read{mapped}))};
    }
    const Read own{.table = assign->table, .span = statement.span};
    assign->query = nest(std::move(assign->query), [&](Query rows) {
      return select_all(adds ? union_of({group_of(own), group_of(std::move(rows))})
                             : group_of(own, Minus{group_of(std::move(rows))}));
    });
  });
  resolve_columns(block);
}

//     f_in <- SELECT ?a { QVALUES(rows) };  ... QVALUES(f_in) ...     ==>     ... QVALUES(rows, ?a)
//     ...
void expand_arguments(Block& block) {
  if (!contains<Assign>(block, &Assign::is_argument)) return;
  const TableCounts assignments = count_assignments(block);
  Names compared;
  each<Fixpoint>(block, [&](const Fixpoint& test) { compared.merge(count_reads(test).tables()); });
  Renaming originals;
  each<Assign>(block, [&](Assign& assign) {
    if (!std::exchange(assign.is_argument, false) || assignments[assign.table] > 1 ||
        compared.contains(assign.table))
      return;
    const std::string& given = sole<Read>(assign.query.where)->table;
    originals[assign.table] = originals.contains(given) ? originals[given] : given;
  });
  each_block(block, [&](Block& statements) {
    std::erase_if(statements, [&](const Statement& statement) {
      return is<Assign>(statement) && originals.contains(as<Assign>(statement)->table);
    });
  });
  each<Read>(block, [&](Read& rows) {
    if (!originals.contains(rows.table)) return;
    rows.table = originals[rows.table];
    rows.is_picked = true;
  });
}

}  // namespace sparqal
