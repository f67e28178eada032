// The SPARQL of the questions that a run asks a server. Each looks up terms of the run's own, so
// none reads the user's data.
#pragma once

#include <string>
#include <string_view>

#include "runtime/questions/needs.hpp"

namespace sparqal::runtime::questions {

/// Characters of one, two and three bytes.
inline constexpr std::string_view kText = "a\u00F1\u0436\u20AC\u6F22";
inline constexpr std::string_view kTextLength = "5";

// Each row of an answer has one of these as `?about`, and a triple or a text in the other columns.
inline constexpr std::string_view kWritten = "written";         ///< In the graph that got it.
inline constexpr std::string_view kElsewhere = "elsewhere";     ///< In a graph that got nothing.
inline constexpr std::string_view kInDefault = "default";       ///< In the default graph.
inline constexpr std::string_view kInScratch = "scratch";       ///< With any predicate.
inline constexpr std::string_view kStoredText = "stored-text";  ///< With its length as `?p`.
inline constexpr std::string_view kAskedText = "asked-text";    ///< The same.
inline const Columns kColumns{"about", "s", "p", "o"};

/// The subject of the triple that an update writes if its default graph shows `graph`.
std::string union_seen_by_update(const std::string& graph);

/// Gives `graph` the triple that has `graph` three times, and others with that predicate.
std::string update(const std::string& graph, const Needs& needs);
/// What became of them.
std::string query(const std::string& graph, const Needs& needs);
/// Deletes them from `graph` or, for a store that put them there, from the default graph.
std::string retraction(const std::string& graph, bool from_default_graph);

/// These need no update.
std::string has_function(const XPathFunction& function);
std::string anything();
std::string text_alone();
std::string constructed_nodes();

}  // namespace sparqal::runtime::questions
