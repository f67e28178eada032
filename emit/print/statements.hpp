// Procedures and algebra as text that compiles again.
#pragma once

#include <string>

#include "compiler/source.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal::emit {

std::string print_procedure(const Procedure& procedure);

/// Each statement gets a comment with the source line that it came from.
std::string print_algebra(const Block& block, const Prologue& prologue, const Source& source);

/// "# 7: LET x = (" for a statement that starts on line 7.
std::string source_comment(Span span, const Source& whole);

}  // namespace sparqal::emit
