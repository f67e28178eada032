// What people write out of habit from SPARQL Update, Turtle, SQL or C.
#pragma once

#include "compiler/parse/tokens.hpp"

namespace sparqal::parsing {

/// The parser cannot go on at the stream's next token. Throws if such a habit explains that.
void refuse_foreign_habit(antlr4::TokenStream& tokens);

}  // namespace sparqal::parsing
