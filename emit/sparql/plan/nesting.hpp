#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal::emit {

/// Whether the runner may make the query a sub-select, and compare the rows of two answers to it.
/// The last digits of a sum depend on the order of its rows.
inline bool can_nest(const Query& query) {
  const auto is_sum = [](const Aggregate& total) {
    return total.name == "SUM" || total.name == "AVG";
  };
  return query.dataset.empty() && !contains<Aggregate>(query, is_sum);
}

}  // namespace sparqal::emit
