// Laying text out in lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparqal::emit {

/// Text that is no longer than this stays on one line.
inline constexpr std::size_t kLineWidth = 72;

/// Puts `prefix` in front of each line. Empty lines and directives keep their place.
std::string indented(std::string_view text, std::string_view prefix = "  ");

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// `{ a b }` if that is short, or else with the items on lines of their own.
std::string braced(const std::vector<std::string>& items);

/// The parts on one line if that is short, or else each on its own.
std::string flowed(const std::vector<std::string>& parts);

/// `# text`, made safe: a SPARQL parser decodes `\u000A` even in a comment.
std::string comment(std::string_view text);

/// A letter or digit of ASCII, or `_`.
bool is_word_character(char c);

}  // namespace sparqal::emit
