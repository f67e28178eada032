#pragma once

#include "runtime/plan/plan.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

/// Writes each row as a blank node of the embedded store. Gives the number of triples.
std::size_t insert_rows(Store& store, const std::string& prologue, const Insert& insert,
                        const SharedRows& rows, const Watchdog& watchdog);

}  // namespace sparqal::runtime
