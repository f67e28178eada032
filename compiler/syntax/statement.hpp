// Statements. A procedure has assignments, loops and a return; the algebra adds the rest.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "compiler/diagnostic.hpp"
#include "compiler/syntax/query.hpp"

namespace sparqal {

struct Statement;
using Block = std::vector<Statement>;

/// `MAP(key, [selectors]) REDUCE UNION`
struct Mapping {
  Term key;
  std::vector<Query> selectors;
  bool operator==(const Mapping&) const = default;
};

/// Stores the answer to a SELECT in a table, or the answer to a CONSTRUCT in a graph.
struct Assign {
  enum class Mode {
    Replace,
    Add,     ///< Adds triples, or rows; a row takes the place of the one with its `key`.
    Remove,  ///< Removes triples, or the rows with these values for the `key`.
    Append,  ///< Adds rows, whatever the table has. A `key` is one that the table then has.
  };
  /// Under the remote strategy, some tables only carry rows between the two stores.
  enum class Route {
    Local,
    Outward,  ///< The runner fetches its rows from the local store.
    Inward,   ///< The runner fetches its rows from the remote one.
  };

  std::string table;
  Query query;
  Mode mode = Mode::Replace;
  std::vector<std::string> key;
  bool is_idempotent = true;  ///< Running it twice in a row is as good as once.
  std::optional<Mapping> mapping;
  Route route = Route::Local;
  bool only_new = false;  ///< Rows that the table has held before are left out.
  /// It goes in one request with its neighbours that may fail, and the run goes on if that does.
  bool may_fail = false;

  [[nodiscard]] bool is_of_graph() const { return query.form == Query::Form::Construct; }
  bool operator==(const Assign&) const = default;
};

struct Times {
  Term count;
  bool operator==(const Times&) const = default;
};

struct Fixpoint {
  Read rows;
  /// Where the runner holds the tables: the one in which it saves the rows at the start of a round.
  std::string saved_in;
  bool operator==(const Fixpoint&) const = default;
};

/// Holds when the ASK query gives the answer `expected`.
struct Ask {
  Query query;
  bool expected = true;
  bool operator==(const Ask&) const = default;
};

struct Loop {
  Block body;
  std::variant<Times, Fixpoint, Ask> until;
  Span until_span;
  /// Each round but the last adds to a table for good, or takes from it. So no state comes back.
  bool is_one_way = false;
  bool operator==(const Loop&) const = default;
};

/// `WITH RECURSIVE table AS { query } MAXRECURSION rounds`
struct Recursion {
  std::string table;
  Query query;
  std::optional<Term> rounds;
  bool operator==(const Recursion&) const = default;
};

/// A graph of the user's, which gets the answer to a CONSTRUCT once the run has succeeded.
struct Keep {
  std::string graph;
  Query query;
  bool operator==(const Keep&) const = default;
};

struct Return {
  Query query;
  /// For `RETURN(x)`, whose query is `SELECT * { QVALUES(x) }`: the rows keep their order.
  bool keeps_order = false;
  bool is_silent = false;  ///< The source has no final query, and `query` is `ASK {}`.
  bool is_remote = false;
  std::vector<Keep> keeps;
  bool operator==(const Return&) const = default;
};

/// Both blocks end the run. Where the condition holds, they have the same answer.
struct Branch {
  Ask condition;
  Block then;
  Block otherwise;
  bool operator==(const Branch&) const = default;
};

/// Exchanges the names of two tables. No row moves.
struct Swap {
  std::string first;
  std::string second;
  bool operator==(const Swap&) const = default;
};

struct Drop {
  std::string table;
  bool operator==(const Drop&) const = default;
};

/// Ends the run with a message if the condition holds.
struct Refuse {
  Ask condition;
  std::string message;
  bool operator==(const Refuse&) const = default;
};

/// A look at a table, which changes nothing.
struct Watch {
  enum class Purpose {
    Show,   ///< Its rows are for the user.
    Count,  ///< The query counts them.
    State,  ///< They are part of what one round leaves to the next.
  };

  Purpose purpose = Purpose::Show;
  std::string name;
  Query query;
  bool operator==(const Watch&) const = default;
};

struct Statement {
  std::variant<Assign, Loop, Return, Branch, Swap, Drop, Refuse, Recursion, Watch> node;
  Span span;
  bool operator==(const Statement&) const = default;
};

struct Parameter {
  Term name;
  std::optional<Term> value;  ///< The default and, once parameters are bound, the value in force.
  bool operator==(const Parameter&) const = default;
};

/// Prefix to namespace.
using Prefixes = std::map<std::string, std::string>;

/// What is needed to print a tree as its author spelt it. The tree's IRIs are absolute.
struct Prologue {
  Prefixes prefixes;
  std::string base;  ///< What `IRI()` resolves against. Empty if nothing needs it.
  bool operator==(const Prologue&) const = default;
};

/// A source as parsed. A plain query is a procedure that only returns.
struct Procedure {
  Prologue prologue;
  std::vector<Parameter> parameters;
  Block body;

  [[nodiscard]] bool has_all_parameters() const {
    return std::ranges::all_of(parameters, [](const Parameter& p) { return p.value.has_value(); });
  }
};

}  // namespace sparqal
