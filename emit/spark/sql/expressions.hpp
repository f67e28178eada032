// Expressions as SQL.
#pragma once

#include "emit/spark/sql/cell.hpp"

namespace sparqal::emit::spark {

/// What the expressions of a job share.
struct Setting {
  std::string base;  ///< What `IRI()` resolves against.
  bool has_native_types = true;
  /// The predicates whose objects the job has found to be small integers.
  std::set<std::string> integers;
  /// Those whose objects have been taken for numbers so far.
  std::set<std::string> counted;
};

/// A cell that is computed with. Without native types, none counts as a double.
Cell as_number(Cell cell, Setting& setting);

/// Aggregates, windows, EXISTS and random values must have been given variables.
Cell translate(const Expression& expression, const Cells& cells, Setting& setting);

/// The cell as a job with this setting has it.
Cell as_allowed(const Cell& cell, const Setting& setting);

/// A function that is no operator and none of the special forms. Throws if Spark lacks it.
Cell call_function(const Call& call, std::vector<Cell> arguments, const Setting& setting);

}  // namespace sparqal::emit::spark
