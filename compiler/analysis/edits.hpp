// A query that gives the rows of a table, less some and with others.
#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

struct Edit {
  std::string table;
  std::vector<Query> removed;  ///< The columns of each are a key to remove by.
  std::optional<Query> added;
};

/// What the assignment does to a table that `is_wanted`, if that is all it does.
std::optional<Edit> as_edit(const Assign& assign, const Shapes& shapes,
                            const std::function<bool(const std::string&)>& is_wanted);

/// The same for the table that it assigns.
inline std::optional<Edit> as_own_edit(const Assign& assign, const Shapes& shapes) {
  return as_edit(assign, shapes, [&](const std::string& table) { return table == assign.table; });
}

}  // namespace sparqal
