// Cells as text.
#pragma once

#include <optional>

#include "runtime/formats/escapes.hpp"
#include "runtime/rows/cell.hpp"

namespace sparqal::runtime {

inline constexpr ByteSet kNotInIri("<>\"{}|^`\\ ", ' ');

/// As Turtle, SPARQL and TSV write a term, on one line. Nothing if the cell is unbound.
void append_term(std::string& out, const Cell& cell, const Prefixes& prefixes);
std::string turtle_term(const Cell& cell);
/// As N-Triples writes it.
void append_term_in_full(std::string& out, const Cell& cell);

/// In double quotes, with escapes that JSON, Turtle and SPARQL all read the same way.
void append_in_quotes(std::string& out, std::string_view text);

/// `\u003D` for `=`.
void append_code_point(std::string& out, char c);

/// Whether the cell is a number or a boolean that Turtle writes without quotes.
bool is_bare(const Cell& cell);
/// The datatype that Turtle gives such a text. Empty if it is none.
std::string_view datatype_without_quotes(std::string_view text);

/// `INF`, `-INF` or `NaN`, if the text is how C or Java spell one of them.
std::optional<std::string_view> special_double(std::string_view text);

}  // namespace sparqal::runtime
