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

enum class Form { Rows, Boolean, Graph };

}  // namespace sparqal::runtime
