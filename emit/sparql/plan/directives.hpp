// The `#@` lines of a plan. docs/plan-format.md defines them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparqal::emit {

/// `#@ word word ...` and a line break. Any text is safe as a word.
std::string directive(const std::vector<std::string>& words);

/// SPARQL that belongs to the directive before it, as `#@ |` lines.
std::string attached(std::string_view sparql);

}  // namespace sparqal::emit
