// A procedure that is being reworded, and the places in it that may change.
#pragma once

#include <vector>

#include "compiler/analysis/scope.hpp"
#include "compiler/analysis/shape/shape.hpp"
#include "compiler/options.hpp"
#include "tests/reword/dice.hpp"

namespace sparqal::reword {

/// Parses a source, and resolves its parameters and columns.
Procedure checked(const Source& source, const Options& options);

/// Whether any statement is about graphs, and not solution variables.
bool assigns_graphs(const Block& block);

/// Whether the statement must keep its text. The printer knows only standard SPARQL, and some of
/// that sees more than its rows: their order, variables that it does not name, or another dataset.
bool stays_as_written(const Statement& statement);

/// The queries that may change, of the statement and of those in it.
std::vector<Query*> open_queries(Statement& statement);

/// A group, and where it stands.
struct Place {
  Group* group;
  Query* whole;  ///< The statement's query.
  Scope scope;
  /// It is the pattern of an OPTIONAL, so its filters see the rows before that too.
  bool filters_look_outside = false;

  /// Whether the group has the rows that it has as the WHERE clause of a query of its own.
  [[nodiscard]] bool stands_alone() const {
    return scope.is_independent() && !filters_look_outside;
  }
};

struct Draft {
  /// The queries that may change are normalised.
  Draft(const Source& source, const Options& options, Dice& dice);

  std::vector<Query*> queries();
  std::vector<Place> groups();
  /// Those of the queries and sub-selects that are a SELECT, and take nothing from around them.
  std::vector<Query*> selects();

  /// Hands out names that are neither a variable's nor a parameter's.
  [[nodiscard]] NameSupply variable_names() const;

  Procedure procedure;
  Shapes shapes;
  Dice& dice;
};

/// The variables that `whole` mentions elsewhere than in this part of it.
template <class Part>
Names mentioned_outside(const Query& whole, const Part& part) {
  Mentions inside = count_mentions(part);
  Names names;
  for (const auto& [name, count] : count_mentions(whole)) {
    if (count > inside[name]) names.insert(name);
  }
  return names;
}

template <class One, class Other>
Names common(const One& names, const Other& others) {
  Names both;
  for (const std::string& name : names) {
    if (has(others, name)) both.insert(name);
  }
  return both;
}

}  // namespace sparqal::reword
