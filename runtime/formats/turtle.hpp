#pragma once

#include <optional>
#include <string>

#include "runtime/formats/output.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// Nothing if the document is not whole and valid.
std::optional<Triples> read_turtle(const std::string& document, const Watchdog& watchdog);

/// Sorted, with one paragraph for each subject.
Output write_turtle(const Triples& triples, const Prefixes& prefixes, const Watchdog& watchdog);

}  // namespace sparqal::runtime
