#include "api/verify/spellings.hpp"

#include <array>

#include "api/compare/cells.hpp"
#include "api/compare/keys.hpp"
#include "compiler/syntax/walk.hpp"

namespace sparqal::api {

std::optional<Licence> find_respelt_constant(const Block& procedure,
                                             const runtime::SharedRows& data,
                                             const runtime::Watchdog& watchdog) {
  std::vector<const Term*> constants;
  auto literals = std::make_shared<runtime::Table>(runtime::Columns(1));
  const auto note_constants = [&](const auto& node) {
    each<Term>(node, [&](const Term& term) {
      if (!term.is(Term::Kind::Literal) || !term.qualifier.starts_with(kXsd)) return;
      constants.push_back(&term);
      literals->add(std::array{cell_of(term)});
    });
  };
  each<Triple>(procedure, note_constants);
  each<Values>(procedure, note_constants);
  if (constants.empty()) return std::nullopt;
  literals->add_all(*data, watchdog);

  const Keys terms;
  const Keys values({literals}, false, watchdog);
  // Such a store may merge the types of integer, but keeps 1 and 1.0 apart.
  const auto stored_as = [&](const runtime::Cell& cell) {
    const bool is_integer = is_number(cell) && !is_inexact(cell);
    return std::pair(values.of(cell), std::string(is_integer ? "" : cell.datatype));
  };
  std::map<std::pair<Key, std::string>, const Term*> by_value;
  for (const Term* constant : constants) by_value[stored_as(cell_of(*constant))] = constant;

  std::optional<Licence> found;
  literals->for_each(watchdog, [&](runtime::Row row) {
    const auto same = by_value.find(stored_as(row[0]));
    if (same != by_value.end() && terms.of(cell_of(*same->second)) != terms.of(row[0]))
      found = {same->second->text, same->second->span};
  });
  return found;
}

}  // namespace sparqal::api
