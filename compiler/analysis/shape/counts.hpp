// A count of a pattern is not zero in a row that matches the pattern, so this division cannot fail:
//
//     { SELECT (COUNT(*) AS ?n) { ?any a :Vertex } }  ?v a :Vertex  BIND(1 / ?n AS ?share)
//
// A pattern is known by a text that has its graph and its constants. `graph` is the active one, if
// that is known.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Whether each table is read where the default graph is active, and that is always the same graph.
/// Otherwise a part of a query does not show which graph its patterns match.
bool reads_tables_in_one_graph(const Block& block);

/// The triple patterns that each row of the elements has a match for.
Names matched_patterns(std::span<const Element> elements, const std::optional<std::string>& graph);

/// The pattern whose matches the expression counts, if the query has no other. Otherwise empty.
std::string counted_pattern(const Expression& expression, const Query& query,
                            const std::optional<std::string>& graph);

}  // namespace sparqal
