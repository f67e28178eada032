// What a store answers.
#pragma once

#include <variant>

#include "runtime/rows/rows.hpp"

namespace sparqal::runtime {

struct Solutions {
  SharedRows rows;
  /// The store said that it stopped at a limit on the number of rows.
  bool is_capped = false;
};

/// Rows of subject, predicate and object.
struct Triples {
  SharedRows rows;
};

using Answer = std::variant<Solutions, bool, Triples>;

/// `MarkedRows` are those of `requests::marked`, for a store that writes exact TSV.
enum class Form { Rows, Boolean, Graph, MarkedRows };

}  // namespace sparqal::runtime
