#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compiler/statistics.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// All that the stages above the cut know of the back end that follows them.
struct Abilities {
  /// Where a table is while the procedure runs. Each allows what those before it do.
  enum class Tables {
    Fetched,     ///< With the caller, in order. A query that reads it gets its rows as text.
    Stored,      ///< With whatever evaluates the queries.
    BesideData,  ///< The same, and the data is there too, as cheap to read as a table.
  };
  /// Which graph assignments it can run as they are written. The others become tables.
  enum class Graphs {
    None,
    Recognisable,  ///< Those whose triples a filter can tell from the data.
    All,
  };

  Tables tables = Tables::BesideData;
  Graphs graphs = Graphs::None;
  /// If not, it unrolls them and each IF, and the passes wait for that.
  bool has_loops = true;
  /// Storing a row costs much more than computing it, even in a nested sub-select.
  bool writing_dominates = false;
};

/// A solution variable that has rows before the procedure starts.
struct GivenTable {
  std::string name;
  /// An IRI may be relative. A plain string may be a prefixed name, which an `xsd:string` is not.
  std::shared_ptr<const Values> cells;
};

/// Whether stores may refuse a request that has the block, or take very long to read it.
inline bool is_long(const Values& values) {
  return values.rows.size() * values.variables.size() > 3000;
}

struct Options {
  bool optimise = true;
  std::set<std::string> disabled_passes;
  Abilities back_end;
  /// The runner will run the plan, so it may get loops and checks that the source does not have.
  bool has_runner = false;
  Statistics statistics;
  /// The graph that gets the answer to the final CONSTRUCT.
  std::optional<std::string> into;
  /// The variables whose rows are reported after each round.
  std::set<std::string> shown;
  bool shows_all = false;
  /// Parameter name to the text of a term.
  std::map<std::string, std::string> arguments;
  std::vector<GivenTable> tables;
  /// The prefixes that need no declaration, and the base of relative IRIs.
  Prologue prologue;

  [[nodiscard]] bool shows(const std::string& table) const {
    return shows_all || shown.contains(table);
  }
};

}  // namespace sparqal
