// A back end writes an argument of SQRT, MOD, LEAST and their like several times, to test it. So
// each that is computed gets a name. It is then evaluated once, and nested calls do not multiply:
//
//     SELECT (SQRT(?a + ?b) AS ?r) { P }
//         ==>     SELECT ?r { P BIND(?a + ?b AS ?argument) BIND(SQRT(?argument) AS ?r) }
//
// There is no place for a BIND in a window, or in a FILTER that sees the row around its group.

#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"

namespace sparqal {
namespace {

/// Calls with two arguments, in a tree that is as shallow as can be.
Expression in_pairs(const Call& call, std::span<const Expression> arguments) {
  if (arguments.size() == 1) return arguments[0];
  const std::size_t half = arguments.size() / 2;
  return {Call{call.kind,
               call.name,
               {in_pairs(call, arguments.first(half)), in_pairs(call, arguments.subspan(half))},
               false,
               call.span}};
}

bool has_computed_argument(const Call& call) {
  return is_added_function(call) && !std::ranges::all_of(call.arguments, kIs<Term>);
}

/// What is inside an aggregate, a window or an EXISTS does not count.
template <class Node>
bool needs_names(const Node& node) {
  bool found = false;
  walk<Expression>(node, [&](const Expression& part) {
    found = found || (is<Call>(part) && has_computed_argument(*as<Call>(part)));
    return is<Call>(part);
  });
  return found;
}

/// Moves the expressions of a query's clauses into BINDs after its pattern.
class ClauseBinder {
 public:
  ClauseBinder(Query& query, Expansion& expansion) : query_(query), expansion_(expansion) {}

  void bind_grouped() && {
    for (GroupKey& key : query_.group_by) {
      if (bind(key.value, key.alias)) key.alias.reset();
      if (key.alias) late_.insert(key.alias->text);
    }
    each_in_modifiers<Aggregate>(query_, [&](Expression& expression) {
      Aggregate& aggregate = *as<Aggregate>(expression);
      if (is_ordered(aggregate)) return;
      for (Expression& argument : aggregate.arguments) bind(argument);
    });
  }

  /// All columns move, since each may use those before it.
  void bind_selected() && {
    if (!needs_names(query_.projection) && !needs_names(query_.order_by)) return;
    for (Selection& column : query_.projection) {
      if (!column.value) continue;
      if (can_move(*column.value)) add({*std::exchange(column.value, std::nullopt), column.target});
      else late_.insert(column.target.text);
    }
    for (SortKey& key : query_.order_by) bind(key.value);
  }

 private:
  /// A function of the store's own may be an aggregate.
  [[nodiscard]] bool can_move(const Expression& value) const {
    return !contains<Window>(value) && !contains<Call>(value, is_foreign) &&
           common(mentioned(value), late_).empty();
  }

  /// Tells whether it has moved the value.
  bool bind(Expression& value, const std::optional<Term>& alias = std::nullopt) {
    if (!needs_names(value) || !can_move(value)) return false;
    const Term name = alias ? *alias : expansion_.fresh("value");
    add({std::exchange(value, {name}), name});
    return true;
  }

  void add(Bind bind) { end_with_bind(query_, std::move(bind), expansion_.names()); }

  Query& query_;
  Expansion& expansion_;
  Names late_;  ///< The variables that no BIND can see.
};

void bind_clauses(Query& query, Expansion& expansion) {
  if (query.values) return;
  if (is_grouped(query)) {
    ClauseBinder(query, expansion).bind_grouped();
    if (!needs_names(query.projection) && !needs_names(query.having) &&
        !needs_names(query.order_by))
      return;
    group_in_sub_select(query, expansion.names());
  }
  if (query.having.empty()) ClauseBinder(query, expansion).bind_selected();
}

void bind_arguments(Expression& expression, Group& before, NameSupply& names) {
  Call* call = as<Call>(expression);
  if (call == nullptr) return;
  for (Expression& argument : call->arguments) {
    bind_arguments(argument, before, names);
    if (!is_added_function(*call) || is<Term>(argument)) continue;
    const Term name = variable(names.fresh("argument"));
    append(before, Bind{std::exchange(argument, {name}), name});
  }
}

void name_in_groups(Query& query) {
  NameSupply names(mentioned(query));
  std::set<const Group*> sees_outside;
  each<Optional>(query, [&](const Optional& optional) { sees_outside.insert(&optional.pattern); });
  each<Exists>(query, [&](const Exists& exists) {
    each<Group>(exists, [&](const Group& group) { sees_outside.insert(&group); });
  });
  each<Group>(query, [&](Group& group) {
    std::vector<Filter> filters;
    for (Element& element : std::exchange(group.elements, {})) {
      if (Bind* bind = as<Bind>(element)) bind_arguments(bind->value, group, names);
      if (is<Filter>(element) && needs_names(element) && !sees_outside.contains(&group))
        filters.push_back(std::move(*as<Filter>(element)));
      else group.elements.push_back(std::move(element));
    }
    for (Filter& filter : filters) bind_arguments(filter.condition, group, names);
    for (Filter& filter : filters) append(group, std::move(filter));
  });
}

}  // namespace

void name_arguments(Block& block) {
  each<Expression>(block, [](Expression& expression) {
    const Call* call = as<Call>(expression);
    if (call != nullptr && is_least_or_greatest(*call) && call->arguments.size() != 2)
      expression = in_pairs(*call, call->arguments);
  });
  if (!contains<Call>(block, has_computed_argument)) return;
  each_query(block, normalise);
  expand_each_query(block, bind_clauses);
  each_query(block, name_in_groups);
}

}  // namespace sparqal
