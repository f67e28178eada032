// To a store that keeps literals by value, `?s :price 1.50` matches `1.5`. To others it does not.
#pragma once

#include "api/verify/variation.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::api {

/// A constant in a triple or in `VALUES` that has another spelling there, or among the data.
std::optional<Licence> find_respelt_constant(const Block& procedure,
                                             const runtime::SharedRows& data,
                                             const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
