#pragma once

#include <string>
#include <vector>

#include "emit/sparql/context.hpp"

namespace sparqal::emit {

/// What the stages made of a source, up to the last one that ran.
struct Compilation {
  Procedure procedure;  ///< Expanded.
  /// Updates of graphs or, under the values strategy, assignments to tables.
  Block body;
  std::string plan;
  /// These four are of the branch that relies on what was assumed.
  Layouts layouts;
  Assumptions assumed;
  std::vector<Note> notes;
  std::vector<Revision> revisions;  ///< Only on request.
  std::set<Counted> wanted_counts;
};

}  // namespace sparqal::emit
