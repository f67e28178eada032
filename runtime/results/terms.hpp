// Cells as text.
#pragma once

#include <string>
#include <string_view>

#include "runtime/results/answer.hpp"

namespace sparqal::runtime {

/// As Turtle, SPARQL and TSV write a term, on one line. Empty if the cell is unbound.
std::string turtle_term(const Cell& cell, const Prefixes& prefixes = {});

/// In double quotes, with escapes that JSON, Turtle and SPARQL all read the same way.
std::string in_quotes(std::string_view text);

/// Whether the cell is a number or a boolean that Turtle writes without quotes.
bool is_bare(const Cell& cell);

}  // namespace sparqal::runtime
