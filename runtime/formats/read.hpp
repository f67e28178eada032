#pragma once

#include <optional>
#include <string>

#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// Reads SPARQL JSON or, for a graph, Turtle. Nothing unless the document is whole and of that
/// form.
std::optional<Answer> read_answer(const std::string& document, Form form, const Watchdog& watchdog);

}  // namespace sparqal::runtime
