#pragma once

#include <optional>
#include <string>

#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// Reads SPARQL JSON, TSV or Turtle, by the form. Nothing unless the document is whole and of that
/// form.
std::optional<Answer> read_answer(const std::string& document, Form form, const Watchdog& watchdog);

}  // namespace sparqal::runtime
