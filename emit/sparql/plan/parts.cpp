#include "emit/sparql/plan/parts.hpp"

namespace sparqal::emit {

Columns part_variables(const Statement& update, const Target& target) {
  const Assign* assign = as<Assign>(update);
  if (assign == nullptr || !target.caps_rows || assign->may_fail) return {};
  const Query& query = assign->query;
  const auto has_many = [](const Triple& made) {
    return !made.subject.is(Term::Kind::Scratch) || made.object.is_variable();
  };
  if (!query.is_repeatable || std::ranges::none_of(query.constructed, has_many)) return {};

  // The last digits of a sum depend on the order of its rows.
  Names inexact;
  const auto note = [&](const Expression& value, const Term& target) {
    if (contains<Aggregate>(value, [](const Aggregate& total) { return total.name == "SUM"; }) ||
        std::ranges::any_of(mentioned(value),
                            [&](const auto& name) { return inexact.contains(name); }))
      inexact.insert(target.text);
  };
  each<Element>(query.where, [&](const Element& element) {
    if (const Bind* bind = as<Bind>(element)) note(bind->value, bind->target);
    if (const Query* select = as<Query>(element)) {
      for (const Selection& column : select->projection) {
        if (column.value) note(*column.value, column.target);
      }
    }
  });
  Columns variables = in_scope(solutions_of_construct(query));
  std::erase_if(variables, [&](const std::string& name) { return inexact.contains(name); });
  return variables;
}

}  // namespace sparqal::emit
