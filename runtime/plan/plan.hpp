// A plan as the runner sees it. docs/plan-format.md defines the text.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "runtime/errors.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// What a plan's scratch prefixes start with. The runner puts its own namespace in this place.
inline constexpr std::string_view kPlanNamespace = "urn:sparqal:run:";

/// Where the rows of a fetched table go.
struct Hole {
  std::string table;
  Columns columns;
};

using QueryText = std::vector<std::variant<std::string, Hole>>;

/// The last operation of a request, which may be sent for some of its rows at a time.
struct Parts {
  std::string before;     ///< The operations before it.
  std::string operation;  ///< Up to the closing brace of its WHERE clause.
  Columns variables;      ///< Their values decide which part a row is in.
};

struct Update {
  std::string text;
  bool is_repeatable = true;
  bool may_fail = false;  ///< The run goes on if the store refuses it.
  std::optional<Parts> parts;
  std::string pragma;  ///< A line that goes before the prologue.
};

/// The rows of `table` that one batch needs: those whose `column` has one of the batch's keys or,
/// if there is a `source`, a value that this earlier slice has in `source_column`.
struct Slice {
  std::string name;
  std::string table;
  std::string column;
  std::string source;
  std::string source_column;
};

struct Select {
  QueryText query;
  Columns columns;
  /// The same rows in a fixed order, to which OFFSET and LIMIT may be appended. Empty if none.
  QueryText pages;
  /// A column, and another with the full text of the numbers that the store prints short.
  std::map<std::string, std::string> exact;
  std::vector<Slice> slices;
  bool one_key = false;  ///< A batch must have no more.
  bool is_remote = false;
  /// It may stand as a sub-select, and no number in it depends on the order of rows.
  bool nests = false;
};

struct Test {
  QueryText query;
  bool expected = true;
};

struct Step;
using Steps = std::vector<Step>;

struct Fetch {
  std::string table;
  Select select;
  bool only_new = false;  ///< Rows that the table has held before are left out.
};

/// Writes each row of a table as a blank node with some triples.
struct Insert {
  std::string table;
  std::string graph;
  /// A predicate, and `?column` or a constant.
  std::vector<std::pair<std::string, std::string>> cells;
};

/// Gives the graph of `insert` the rows of a pattern over remote data: all of them, once in a run,
/// or those for new keys, until all of them are cheaper.
struct Gather {
  struct ByKey {
    Fetch keys;
    Fetch rows;
  };

  Fetch whole;
  std::optional<ByKey> by_key;
  Insert insert;
};

struct Watch {
  enum class Purpose { Show, Count, State };

  Purpose purpose = Purpose::Show;
  std::string name;
  Select select;
  std::string table;  ///< If set, the rows are those of this fetched table.
};

/// Once the run has succeeded, `update` gives the user's `graph` the triples of `ready`.
struct Keep {
  std::string graph;
  std::string ready;
  Update update;
};

struct Copy {
  std::string from;
  std::string to;
};

struct Swap {
  std::string first;
  std::string second;
};

struct Loop {
  std::optional<std::uint64_t> times;
  Steps body;
};

struct Exit {
  Test test;
};

struct ExitIfSame {
  std::string first;
  std::string second;
};

struct Branch {
  Test test;
  Steps then;
  Steps otherwise;
};

struct Refuse {
  Test test;
  std::string message;
};

struct Result {
  std::optional<Form> form = Form::Rows;  ///< None if the run only keeps graphs.
  Select select;
  std::string table;       ///< If set, the result is this fetched table.
  std::string unfinished;  ///< The column that is bound if an unrolled loop had too few rounds.
};

struct Step {
  std::variant<Update, Fetch, Copy, Swap, Loop, Exit, ExitIfSame, Branch, Refuse, Result, Insert,
               Gather, Watch, Keep>
      action;
  Place place;
  std::size_t plan_line = 0;  ///< That of its directive.
};

struct Plan {
  std::string source;
  std::string target;
  std::multimap<std::string, std::string> settings;
  std::string base;
  Prefixes prefixes;
  /// Scratch prefix to what follows the namespace in its IRI.
  Prefixes scratch;
  Steps steps;
  std::optional<Update> cleanup;
  std::optional<Update> cleanup_kept;  ///< Drops the `ready` graphs.
  std::set<std::string> features;
};

/// Whether the text is meant as a plan, and not as a source.
bool looks_like_plan(std::string_view text);

/// Throws a `RunError` that names the line of `name` at fault.
Plan read_plan(std::string_view text, const std::string& name);

}  // namespace sparqal::runtime
