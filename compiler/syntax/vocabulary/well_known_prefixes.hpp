#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// The W3C's own, and a few that every RDF user knows.
const Prefixes& common_prefixes();

/// Those that the Wikidata Query Service declares for its users, the common ones among them.
const Prefixes& wikidata_prefixes();

}  // namespace sparqal
