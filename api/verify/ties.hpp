// Which rows of a sorted answer may change places.
#pragma once

#include "api/compare/keys.hpp"

namespace sparqal::api {

/// For each row, the number of the first row of its stretch. Within a stretch any order is right:
/// the rows tie, or SPARQL leaves their order open, or rounding may decide it.
std::vector<std::size_t> stretches_of_ties(const runtime::Table& sorted,
                                           const runtime::Columns& sort_keys, const Keys& keys,
                                           const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
