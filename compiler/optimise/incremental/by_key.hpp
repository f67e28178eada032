// Rewritings that evaluate an assignment only for the keys that a change has touched.
#pragma once

#include "compiler/optimise/incremental/round.hpp"

namespace sparqal {

struct ByKey {
  enum class Form {
    Shrinks,  ///< The table only loses rows, and those are removed.
    Patched,  ///< The rows of each key that has changed are replaced.
    Renewed,  ///< It has few rows, which are all replaced.
  };

  Form form = Form::Patched;
  /// Tables that only serve this assignment. They are computed for the touched keys alone.
  std::map<std::string, Query> helpers;
  Columns key;  ///< Empty if a change may touch any row.

  /// The query with those of the helpers in their places.
  [[nodiscard]] Query seen_through(Query query) const;
};

/// Whether each row of the answer is one of the table's own, as often as the table has it.
bool only_loses(const Assign& assign, const Shapes& shapes);

/// Those of the columns in `plan.key` that changes can be traced to.
Columns traceable_key(const ByKey& plan, const Assign& assign, const Round& round);

Rewriting rewrite_by_key(const ByKey& plan, const Site& site, Round& round);

}  // namespace sparqal
