// The text of a table's cells to names and terms.
#pragma once

#include <optional>
#include <string>

#include "compiler/syntax/term.hpp"

namespace sparqal::api {

/// `first name` to `first_name`. Empty if the text has no letter or digit.
std::string variable_name_for(const std::string& text);

/// An IRI, a number or a string. Nothing if the cell is empty.
std::optional<Term> term_in_cell(std::string text);

/// The same in SPARQL's TSV for results, where a quote starts a literal of Turtle.
std::optional<Term> term_in_result(std::string text);

/// Whether the text is such a literal, or does not start as one.
bool fits_a_result(const std::string& text);

/// Whether it can stand in angle brackets.
bool is_valid_iri(std::string_view text);

/// Whether it is written as an absolute IRI is, valid or not.
bool looks_like_iri(std::string_view text);

/// Whether it is a number with a decimal comma, or with commas between its thousands.
bool is_number_with_comma(std::string_view text);

/// Whether it is what programs write for a missing value, such as `N/A` or `#DIV/0!`.
bool marks_a_gap(std::string_view text);

/// Whether it would be a number but for a typographic minus, an accountant's brackets, a currency,
/// `%`, or signs between its thousands.
bool is_formatted_number(std::string text);

}  // namespace sparqal::api
