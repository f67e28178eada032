// A plan as the runner sees it. docs/plan-format.md defines the text.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "runtime/errors.hpp"
#include "runtime/results/answer.hpp"

namespace sparqal::runtime {

/// What a plan's scratch prefixes start with. The runner puts its own namespace in this place.
inline constexpr std::string_view kPlanNamespace = "urn:sparqal:run:";

using Columns = std::vector<std::string>;

/// Where the rows of a fetched table go.
struct Hole {
  std::string table;
  Columns columns;
};

using QueryText = std::vector<std::variant<std::string, Hole>>;

struct Update {
  std::string pragma;
  std::string text;
  bool is_repeatable = true;
};

struct Select {
  QueryText query;
  Columns columns;
  /// The same rows in a fixed order, to which OFFSET and LIMIT may be appended. Empty if none.
  QueryText pages;
  /// A column, and another with the full text of the numbers that the store prints short.
  std::map<std::string, std::string> exact;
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
  Form form = Form::Rows;
  Select select;
  std::string table;       ///< If set, the result is this fetched table.
  std::string unfinished;  ///< The column that is bound if an unrolled loop had too few rounds.
};

struct Step {
  std::variant<Update, Fetch, Copy, Swap, Loop, Exit, ExitIfSame, Branch, Refuse, Result> action;
  Place place;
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
};

/// Whether the text is meant as a plan, and not as a source.
bool looks_like_plan(std::string_view text);

/// Throws a `RunError` that names the line of `name` at fault.
Plan read_plan(std::string_view text, const std::string& name);

}  // namespace sparqal::runtime
