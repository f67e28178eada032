#pragma once

#include <string>
#include <string_view>

#include "compiler/source.hpp"

namespace sparqal::parsing {

/// Decodes the escapes in the inside of a string, an IRI or a name, or throws at `span`.
std::string unescape_string(std::string_view text, Span span);
std::string unescape_iri(std::string_view text, Span span);
std::string unescape_name(std::string_view text, Span span);

}  // namespace sparqal::parsing
