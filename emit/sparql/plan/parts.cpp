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

  // The last digits of a sum depend on the order of its rows. A filter on any aggregate may fail
  // the request, and is needless where the keys tell the groups apart.
  Names left_out;
  const auto note = [&](const Expression& value, const Term& target, bool has_keys = false) {
    const auto is_unfit = [&](const Aggregate& total) { return has_keys || total.name == "SUM"; };
    if (contains<Aggregate>(value, is_unfit) ||
        std::ranges::any_of(mentioned(value),
                            [&](const auto& name) { return left_out.contains(name); }))
      left_out.insert(target.text);
  };
  each<Element>(query.where, [&](const Element& element) {
    if (const Bind* bind = as<Bind>(element)) note(bind->value, bind->target);
    if (const Query* select = as<Query>(element)) {
      Names selected;
      for (const Selection& column : select->projection) {
        if (const std::string* copied = copied_variable(column)) selected.insert(*copied);
      }
      const bool has_keys = std::ranges::includes(selected, mentioned(select->group_by));
      for (const Selection& column : select->projection) {
        if (column.value) note(*column.value, column.target, has_keys);
      }
    }
  });
  Columns variables = in_scope(solutions_of_construct(query));
  std::erase_if(variables, [&](const std::string& name) { return left_out.contains(name); });
  return variables;
}

}  // namespace sparqal::emit
