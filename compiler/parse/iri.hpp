#pragma once

#include <string>
#include <string_view>

namespace sparqal::parsing {

/// Resolves a reference against a base as in section 5.2 of RFC 3986. An absolute IRI stays as it
/// is, since SPARQL does not normalise, and so does any reference if the base is empty.
std::string resolve_iri(std::string_view reference, std::string_view base);

/// Whether the text can stand in angle brackets for any store, by the syntax of RFC 3987.
bool is_iri_reference(std::string_view text);

}  // namespace sparqal::parsing
