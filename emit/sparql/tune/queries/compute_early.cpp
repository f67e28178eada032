// Arithmetic inside an aggregate is done before a join multiplies the rows:
//
//     SUM(?rank / ?degree) { ranks degrees  ?u :edge ?v }
//         ==>     SUM(?part) { ranks degrees  BIND(?rank / ?degree AS ?part)  ?u :edge ?v }
//
// Safe if nothing later in the group can bind its variables, and the expression may run on more
// rows: the join, or a FILTER, may remove the very row on which it would fail.

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

/// The first place in the group where the expression can be computed, if a join that may multiply
/// the rows comes after it.
std::optional<std::size_t> place_before_fan_out(const Group& group, const Expression& expression,
                                                const Shapes& shapes) {
  const Names names = mentioned(expression);
  const std::vector<Element>& elements = group.elements;
  std::size_t place = 0;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const auto is_needed = [&](const std::string& name) { return names.contains(name); };
    if (std::ranges::any_of(in_scope(elements[i]), is_needed)) place = i + 1;
  }
  if (place == 0 || place == elements.size() || !is<Triple, Read, Union>(elements[place]))
    return std::nullopt;
  const Shape before = shapes.unfiltered({elements.data(), place});
  const bool fans_out = !shapes.of(elements[place]).has_key_within(before.certain());
  return fans_out && may_run_on_more_rows(expression, before.variables, shapes)
             ? std::optional(place)
             : std::nullopt;
}

/// Moves each BIND that can go there before such a join.
bool move_binds_up(Group& group, const Shapes& shapes) {
  bool changed = false;
  for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
    const Bind* bind = as<Bind>(*at);
    if (bind == nullptr || !is<Call>(bind->value)) continue;
    const Group before{{group.elements.begin(), at}};
    const std::optional<std::size_t> place = place_before_fan_out(before, bind->value, shapes);
    if (!place || mentioned(before).contains(bind->target.text)) continue;
    std::rotate(group.elements.begin() + static_cast<std::ptrdiff_t>(*place), at, at + 1);
    changed = true;
  }
  return changed;
}

}  // namespace

void compute_early(Algebra& algebra, SparqlContext& context) {
  const Shapes shapes(algebra.body);
  each<Statement>(algebra.body, [&](Statement& statement) {
    if (!is<Assign, Return>(statement) || !contains<Aggregate>(statement)) return;
    NameSupply names(mentioned(statement));
    each<Query>(statement, [&](Query& query) {
      if (!contains<Read>(query.where) || counts_distinct_rows(query)) return;
      constexpr const char* kNote =
          "an expression is computed before the join that repeats its inputs";
      if (move_binds_up(query.where, shapes)) context.changed(statement.span, kNote);
      const auto move_up = [&](Expression& expression) {
        const Call* call = as<Call>(expression);
        if (call == nullptr || !is_deterministic(expression, shapes)) return false;
        const Names used = mentioned(expression);
        const auto is_alias = [&](const GroupKey& key) {
          return key.alias && used.contains(key.alias->text);
        };
        const std::optional<std::size_t> place =
            place_before_fan_out(query.where, expression, shapes);
        if (!place || std::ranges::any_of(query.group_by, is_alias)) return true;
        const Term part = variable(names.fresh("part"));
        query.where.elements.insert(
            query.where.elements.begin() + static_cast<std::ptrdiff_t>(*place),
            {Bind{std::exchange(expression, {part}), part}});
        context.changed(statement.span, kNote);
        return false;
      };
      if (contains<Exists>(query.projection)) return;
      each<Aggregate>(query.projection,
                      [&](Aggregate& aggregate) { walk<Expression>(aggregate, move_up); });
    });
  });
}

}  // namespace sparqal::emit
