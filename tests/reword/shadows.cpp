#include "tests/reword/shadows.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal::reword {
namespace {

bool is_renamed(const Read::Binding& binding) { return binding.variable.text != binding.column; }

}  // namespace

void restore_shadows(Query& query) {
  Renaming columns;
  each<Read::Binding>(query, [&](const Read::Binding& binding) {
    if (is_renamed(binding)) columns[binding.variable.text] = binding.column;
  });
  Query restored = query;
  rename(restored, columns);
  Query again = restored;
  normalise(again);
  if (again == query) query = std::move(restored);
}

bool can_spell_reads(const Block& block) {
  return !contains<Exists>(
      block, [](const Exists& exists) { return contains<Read::Binding>(exists, is_renamed); });
}

void spell_reads(Query& query) {
  each<Element>(query, [](Element& element) {
    const Read* rows = as<Read>(element);
    if (rows == nullptr || !contains<Read::Binding>(*rows, is_renamed)) return;
    Columns columns;
    std::vector<std::pair<std::string, Term>> names;
    for (const auto& [column, name] : rows->bindings) {
      columns.push_back(column);
      names.emplace_back(column, name);
    }
    element = {renamed(read(rows->table, columns), names)};
  });
}

}  // namespace sparqal::reword
