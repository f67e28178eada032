// The table algebra, where the line of stages is cut. Each solution variable is a table that a
// SELECT writes and QVALUES reads. api/compile/verify.cpp says what else may stand in it.
#pragma once

#include "compiler/syntax/names.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

struct Algebra {
  Block body;
  /// The tables that hold only what the last round changed.
  Names frontiers;
};

/// A source that is written in the algebra of graph updates may have none.
inline bool has_tables(const Block& block) {
  return contains<Assign>(block, std::not_fn(&Assign::is_of_graph));
}

}  // namespace sparqal
