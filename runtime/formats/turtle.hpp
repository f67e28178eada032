#pragma once

#include <functional>
#include <optional>
#include <string>

#include "runtime/formats/output.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// Nothing if the document is not whole and valid.
std::optional<Triples> read_turtle(const std::string& document, const Watchdog& watchdog);

/// Sorted, with one paragraph for each subject.
Output write_turtle(const Triples& triples, const Prefixes& prefixes, const Watchdog& watchdog);
Output write_n_triples(const Triples& triples, const Watchdog& watchdog);

/// Visits each triple once, in order, with the one before it. That is empty for the first.
void each_triple(const Triples& triples, const Watchdog& watchdog,
                 const std::function<void(Row triple, Row last)>& visit);

}  // namespace sparqal::runtime
