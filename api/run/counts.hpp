// Asking a store how many triples it has, for the compiler's estimates.
#pragma once

#include "compiler/statistics.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

/// One request, whose work is bounded. Empty if the store does not answer it.
Statistics count_triples(const std::set<Counted>& wanted, runtime::Store& store,
                         const std::string& default_graph, const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
