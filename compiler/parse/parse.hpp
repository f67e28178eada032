// Text to syntax tree. No ANTLR type leaves this folder.
#pragma once

#include <string>

#include "compiler/source.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// Whether a source must end with a result. One that only defines procedures never has to.
enum class Ending { Needed, Optional };

/// `known` has the prefixes that need no declaration, and the base of relative IRIs.
Procedure parse(const Source& source, const Prologue& known = {}, Ending ending = Ending::Needed);

/// Reads exactly one IRI or literal.
Term parse_term(const Source& source, const Prologue& known);

/// Reads a file of PREFIX lines.
Prefixes parse_prefixes(const Source& source);

}  // namespace sparqal
