// Short ways to build trees.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// `{ nodes... }`
template <class... Nodes>
Group group_of(Nodes... nodes) {
  Group group;
  (group.elements.push_back(Element{std::move(nodes)}), ...);
  return group;
}

template <class Node>
void append(Group& group, Node node) {
  group.elements.push_back(Element{std::move(node)});
}

/// `a name b`, or `name a`
template <class... Operands>
Expression operation(std::string name, Operands... operands) {
  return {Call{Call::Kind::Operator, std::move(name), {Expression{std::move(operands)}...}}};
}

/// `NAME(arguments...)`
template <class... Arguments>
Expression built_in(std::string name, Arguments... arguments) {
  return {Call{Call::Kind::BuiltIn, std::move(name), {Expression{std::move(arguments)}...}}};
}

/// `<iri>(arguments...)`
inline Expression custom(std::string name, std::vector<Expression> arguments) {
  return {Call{Call::Kind::Custom, std::move(name), std::move(arguments)}};
}

inline Expression aggregate(std::string name, Term argument) {
  return {Aggregate{std::move(name), {Expression{std::move(argument)}}}};
}

/// `a && b && ...`, or with another connective. Of no conditions, `true`.
inline Expression all_of(std::vector<Expression> conditions, const char* connective = "&&") {
  if (conditions.empty()) return {boolean(true)};
  if (conditions.size() == 1) return std::move(conditions[0]);
  return {Call{Call::Kind::Operator, connective, std::move(conditions)}};
}

/// `COALESCE()`, which has no value.
inline Expression no_value() { return built_in("COALESCE"); }

/// `(value AS ?column)`, or `?column` if that is the same.
inline Selection selection(Expression value, const Term& column) {
  return value == Expression{column} ? Selection{column} : Selection{column, std::move(value)};
}

inline Filter filter_exists(Group pattern) { return {{Exists{std::move(pattern), false}}}; }
inline Filter filter_not_exists(Group pattern) { return {{Exists{std::move(pattern), true}}}; }

inline Triple triple(Term subject, Term predicate, Term object) {
  return {std::move(subject), {Path::Kind::Step, std::move(predicate)}, std::move(object)};
}

/// `{ FILTER(false) }`
inline Group no_rows() { return group_of(Filter{{boolean(false)}}); }

/// The rows of all the branches, however few there are.
inline Group union_of(std::vector<Group> branches) {
  if (branches.empty()) return no_rows();
  if (branches.size() == 1) return std::move(branches.front());
  return group_of(Union{std::move(branches)});
}

/// `SELECT ?columns... WHERE where`
inline Query select(const std::vector<std::string>& columns, Group where) {
  Query query;
  for (const std::string& column : columns) query.projection.push_back({variable(column)});
  query.where = std::move(where);
  return query;
}

inline Query select_distinct(const std::vector<std::string>& columns, Group where) {
  Query query = select(columns, std::move(where));
  query.distinct = true;
  return query;
}

inline Query ask(Group where) { return {.form = Query::Form::Ask, .where = std::move(where)}; }

/// `QVALUES(table)`, with each of these columns under its own name.
inline Read read(std::string table, const std::vector<std::string>& columns) {
  Read result{std::move(table)};
  for (const std::string& column : columns) result.bindings.push_back({column, variable(column)});
  return result;
}

/// `SELECT ?columns... WHERE { QVALUES(table) }`
inline Query copy_of(std::string table, const std::vector<std::string>& columns) {
  return select(columns, group_of(read(std::move(table), columns)));
}

/// `SELECT (?column AS ?name)... { rows }`, for each pair of a column and its new name.
inline Query renamed(Read rows, const std::vector<std::pair<std::string, Term>>& names) {
  Query query{.where = group_of(std::move(rows))};
  for (const auto& [column, name] : names) {
    query.projection.push_back(selection({variable(column)}, name));
  }
  return query;
}

/// `SELECT * WHERE where`
inline Query select_all(Group where) { return {.star = true, .where = std::move(where)}; }

/// The query as an element of another, which takes over its dataset.
inline Query nest(Query query, const std::function<Query(Query)>& around) {
  Dataset dataset = std::exchange(query.dataset, {});
  const Span span = query.span;
  Query outer = around(std::move(query));
  outer.dataset = std::move(dataset);
  outer.span = span;
  return outer;
}

/// Holds when the pattern has no rows.
inline Ask is_empty(Group pattern) { return {ask(std::move(pattern)), false}; }

}  // namespace sparqal
