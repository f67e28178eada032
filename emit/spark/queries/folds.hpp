// What an aggregate function is in SQL, for a group or for a window's frame.
#pragma once

#include "emit/spark/sql/cell.hpp"

namespace sparqal::emit::spark {

struct Fold {
  Cell value;     ///< For a list, the text of an element.
  Cell position;  ///< Of that element.
  /// ` OVER name`, or empty for a group. A window passes over an unbound value, and has no sum of
  /// no values. In a group, an unbound value is an error.
  std::string over;
  bool may_be_empty = true;
};

/// Whether `folded` needs the value to be a column.
bool needs_column(const Aggregate& function, const Cell& value);

Cell folded(const Aggregate& function, const Fold& fold);

/// What the function gives for no rows.
Cell of_no_rows(const Aggregate& function, bool is_window);

}  // namespace sparqal::emit::spark
