//     LET x = (SELECT ?a { ?a :p ?b });     ==>     LET oak = (SELECT ?a { ?a :p ?fir });
//
// A name changes everywhere at once. The answer's columns keep theirs, and so does all that a
// statement mentions which stays as written.

#include <array>

#include "compiler/analysis/flow.hpp"
#include "tests/reword/rewordings.hpp"
#include "tests/reword/shadows.hpp"

namespace sparqal::reword {
namespace {

/// They spread over the alphabet, so that the order of the names changes too.
constexpr std::array kStems{"ash",   "beech", "cedar", "elm",   "fir",    "hazel",
                            "larch", "oak",   "pine",  "rowan", "willow", "yew"};

Renaming new_names(const Names& names, NameSupply supply, Dice& dice) {
  Renaming renaming;
  for (const std::string& name : names) renaming[name] = supply.fresh(dice.pick(kStems));
  return renaming;
}

/// Takes out of `names` those that `names_in` finds in statements that stay as written.
void spare_written(Names& names, const Block& block, Names (*names_in)(const Statement&)) {
  each<Statement>(block, [&](const Statement& statement) {
    if (!stays_as_written(statement)) return;
    for (const std::string& name : names_in(statement)) names.erase(name);
  });
}

Names tables_in(const Statement& statement) {
  Names tables = count_reads(statement).tables();
  tables.merge(count_assignments(statement).tables());
  return tables;
}

}  // namespace

Offers rename_variables(Draft& draft) {
  Block& body = draft.procedure.body;
  Names names = mentioned(body);
  spare_written(names, body, mentioned<Statement>);
  for (const std::string& column : columns_of(as<Return>(body.back())->query)) names.erase(column);
  if (names.empty()) return {};
  return {[&, names] {
    const Renaming renaming = new_names(names, draft.variable_names(), draft.dice);
    for (Query* query : draft.queries()) restore_shadows(*query);
    rename(body, renaming);
    each<Read::Binding>(body, [&](Read::Binding& binding) {
      if (renaming.contains(binding.column)) binding.column = renaming.at(binding.column);
    });
  }};
}

Offers rename_tables(Draft& draft) {
  Block& body = draft.procedure.body;
  Names names = count_assignments(body).tables();
  spare_written(names, body, tables_in);
  if (names.empty()) return {};
  return {[&, names] {
    const Renaming renaming = new_names(names, table_names(body), draft.dice);
    const auto rename_table = [&](auto& node) {
      if (renaming.contains(node.table)) node.table = renaming.at(node.table);
    };
    each<Assign>(body, rename_table);
    each<Read>(body, rename_table);
  }};
}

}  // namespace sparqal::reword
