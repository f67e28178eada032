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
  /// Until `expand`: it gives a procedure columns of a table, which stays as it is meanwhile.
  bool is_argument = false;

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
  std::vector<Read> others;  ///< Until `expand`: a round must leave these as they were, too.
  bool operator==(const Fixpoint&) const = default;
};

/// Holds when the ASK query gives the answer `expected`.
struct Ask {
  Query query;
  bool expected = true;
  bool operator==(const Ask&) const = default;
};

using Condition = std::variant<Times, Fixpoint, Ask>;

struct Loop {
  Block body;
  Condition until;
  Span until_span;
  /// Each round but the last adds to a table for good, or takes from it. So no state comes back.
  bool is_one_way = false;
  /// Until `expand`, which makes `most_rounds` and `Exit`s of them: the conditions after `OR`.
  std::vector<Condition> alternatives;
  /// A loop with a test ends after so many rounds anyway.
  std::optional<std::uint64_t> most_rounds;

  /// The number of rounds that it cannot exceed, if there is one.
  [[nodiscard]] std::optional<std::uint64_t> bound() const {
    const Times* times = std::get_if<Times>(&until);
    return times != nullptr ? count_of(times->count) : most_rounds;
  }
  bool operator==(const Loop&) const = default;
};

/// A further test of the loop in whose body it stands. What follows it there only serves the other
/// tests, or the next round.
struct Exit {
  Ask condition;
  bool operator==(const Exit&) const = default;
};

/// `LET table = CALL procedure(arguments)`
struct Invocation {
  struct Argument {
    std::string label;  ///< Empty if it goes by position.
    std::variant<Term, Read, Query> value;
    Span span;
    bool operator==(const Argument&) const = default;
  };

  std::string table;
  Assign::Mode mode = Assign::Mode::Replace;
  std::string procedure;
  std::vector<Argument> arguments;
  Span span;  ///< Of the procedure's name.
  bool operator==(const Invocation&) const = default;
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

/// `IF`, or a `SHORTCUT`. Both blocks of a shortcut end the run, and where the condition holds they
/// have the same answer.
struct Branch {
  Ask condition;
  Block then;
  Block otherwise;
  std::string_view remark;  ///< For the plan, if the source has no such branch.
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
  std::variant<Assign, Loop, Exit, Return, Branch, Swap, Drop, Refuse, Recursion, Watch, Invocation>
      node;
  Span span;
  bool operator==(const Statement&) const = default;
};

inline bool is_shortcut(const Statement& statement) {
  const Branch* branch = as<Branch>(statement);
  return branch != nullptr && !branch->then.empty() && is<Return>(branch->then.back());
}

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

/// `IMPORT name` or `IMPORT "path"`
struct Import {
  std::string name;
  bool is_path = false;
  Span span;
};

/// `PROCEDURE name(formals) ( body )`
struct Definition {
  /// `table(?column, ...)`, or `$constant` with or without a default.
  struct Formal {
    std::string name;
    std::optional<Read> table;
    std::optional<Term> value;
  };

  std::string name;
  std::vector<Formal> formals;
  Block body;  ///< It ends with a `Return`.
  Span span;   ///< Of the name.
};

/// A source as parsed. A plain query is a procedure that only returns.
struct Procedure {
  Prologue prologue;
  std::vector<Parameter> parameters;
  Block body;
  /// Until `link`.
  std::vector<Import> imports;
  std::vector<Definition> definitions;

  [[nodiscard]] bool has_all_parameters() const {
    return std::ranges::all_of(parameters, [](const Parameter& p) { return p.value.has_value(); });
  }
};

}  // namespace sparqal
