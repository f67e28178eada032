#include <fmt/core.h>

#include "compiler/check/check.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {
namespace {

void refuse_windows(const Expression& expression, std::string_view place) {
  walk<Expression>(expression, [&](const Expression& part) {
    if (const auto* window = as<Window>(part)) {
      throw SourceError(Fault::BadWindow, window->function.span,
                        fmt::format("a window cannot stand in {}", place),
                        "select it under a name, and use that in a further query");
    }
    return !is<Exists>(part);
  });
}

void refuse_aggregates(const Expression& expression, std::string_view place) {
  refuse_windows(expression, place);
  if (const auto* aggregate = as<Aggregate>(expression)) {
    throw SourceError(Fault::MisplacedAggregate, aggregate->span,
                      fmt::format("`{}` cannot stand in {}", aggregate->name, place),
                      "aggregate in `SELECT`, `HAVING` or `ORDER BY`, if need be of a sub-select");
  }
  if (const auto* call = as<Call>(expression)) {
    for (const Expression& argument : call->arguments) refuse_aggregates(argument, place);
  }
}

void claim(const Term& target, Names& bound, const char* hint) {
  if (bound.insert(target.text).second) return;
  throw SourceError(Fault::VariableAlreadyBound, target.span,
                    fmt::format("`?{}` already has a value here", target.text), hint);
}

void check_group(const Group& group) {
  Names bound;
  for (const Element& element : group.elements) {
    if (const auto* filter = as<Filter>(element)) refuse_aggregates(filter->condition, "`FILTER`");
    if (const auto* bind = as<Bind>(element)) {
      refuse_aggregates(bind->value, "`BIND`");
      claim(bind->target, bound, "bind a new variable, or compare with `FILTER`");
    }
    for (std::string& name : in_scope(element)) bound.insert(std::move(name));
  }
}

void need_grouped(const Expression& expression, const Names& grouped) {
  if (const Term* term = as<Term>(expression); term != nullptr && term->is_variable()) {
    if (grouped.contains(term->text)) return;
    throw SourceError(
        Fault::NotGrouped, term->span,
        fmt::format("`?{}` is neither grouped nor aggregated", term->text),
        fmt::format("add it to `GROUP BY`, or take one value with `SAMPLE(?{})`", term->text));
  }
  if (const Window* window = as<Window>(expression)) {
    walk<Expression>(*window, [&](const Expression& part) {
      need_grouped(part, grouped);
      return false;
    });
  }
  // A function of the store's own may be an aggregate.
  const Call* call = as<Call>(expression);
  if (call == nullptr || is_foreign(*call)) return;
  for (const Expression& argument : call->arguments) need_grouped(argument, grouped);
}

void check_grouping(const Query& query) {
  if (query.star && query.form == Query::Form::Select) {
    throw SourceError(Fault::NotGrouped, query.span, "`SELECT *` cannot be used with grouping",
                      "list the group keys and the aggregates");
  }
  const Columns matched = in_scope(query.where);
  Names bound(matched.begin(), matched.end());
  for (const GroupKey& key : query.group_by) {
    refuse_aggregates(key.value, "`GROUP BY`");
    if (key.alias && key.value != Expression{*key.alias}) {
      claim(*key.alias, bound, "give the group key a new name");
    }
  }
  const Columns keys = group_variables(query);
  Names grouped(keys.begin(), keys.end());
  if (query.values) grouped.merge(mentioned(query.values->variables));
  for (const Selection& selection : query.projection) {
    need_grouped(selection.value.value_or(Expression{selection.target}), grouped);
    grouped.insert(selection.target.text);
  }
}

void check_query(const Query& query) {
  Names selected;
  Names computed;
  for (const Selection& selection : query.projection) {
    const char* hint = "give each column a name of its own";
    if (selection.value || computed.contains(selection.target.text)) {
      claim(selection.target, selected, hint);
      computed.insert(selection.target.text);
    }
    selected.insert(selection.target.text);
  }
  for (const Expression& test : query.having) refuse_windows(test, "`HAVING`");
  if (is_grouped(query)) check_grouping(query);
}

/// A label names a node of one basic graph pattern: a run of triples, with filters in between.
void check_blank_nodes(const Query& query) {
  std::map<std::string, int> pattern_of;
  int pattern = 0;
  each<Group>(query, [&](const Group& group) {
    ++pattern;
    for (const Element& element : group.elements) {
      if (!is<Triple, Filter>(element)) ++pattern;
      if (!is<Triple>(element)) continue;
      each<Term>(element, [&](const Term& term) {
        if (!term.is(Term::Kind::Blank)) return;
        if (pattern_of.try_emplace(term.text, pattern).first->second == pattern) return;
        throw SourceError(Fault::ReusedBlankNode, term.span,
                          fmt::format("`_:{}` is used in two basic graph patterns", term.text),
                          "use a variable to join them");
      });
    }
  });
}

}  // namespace

void check_scopes(const Block& block) {
  each<Group>(block, check_group);
  each<Query>(block, check_query);
  each<Aggregate>(block, [](const Aggregate& outer) {
    for (const Expression& argument : outer.arguments) {
      refuse_aggregates(argument, "another aggregate");
    }
  });
  each<Window>(block, [](const Window& outer) {
    walk<Expression>(outer, [](const Expression& part) {
      refuse_windows(part, "another window");
      return false;
    });
  });
  each_query(block, check_blank_nodes);
}

}  // namespace sparqal
