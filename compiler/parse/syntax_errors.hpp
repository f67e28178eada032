#pragma once

#include <antlr4-runtime.h>

#include <memory>
#include <string_view>

namespace sparqal::parsing {

/// Turns the parser's first error into a `SourceError`, worded for people.
std::shared_ptr<antlr4::ANTLRErrorStrategy> stop_at_first_error(std::string_view text);

}  // namespace sparqal::parsing
