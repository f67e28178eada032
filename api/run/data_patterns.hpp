// The triples of the user's data that a query can see.
#pragma once

#include <set>
#include <string>

#include "compiler/syntax/statement.hpp"

namespace sparqal::api {

/// Each text is an IRI, or empty for any term. A literal counts as any, since a store may match
/// literals by value.
struct DataPattern {
  bool is_named = false;  ///< Otherwise it is in the default graph, and `graph` is empty.
  std::string graph;
  std::string subject;
  std::string predicate;
  std::string object;

  /// Whether it matches all that the other does.
  [[nodiscard]] bool covers(const DataPattern& other) const;
  auto operator<=>(const DataPattern&) const =
      default;  // NOLINT(modernize-use-nullptr): it sees a 0 in the generated code
};

using DataPatterns = std::set<DataPattern>;

/// Adds patterns such that the query has the same answer over just their matches.
void add_data_patterns(const Query& query, DataPatterns& patterns);

/// Those of all its queries.
DataPatterns data_patterns_of(const Block& procedure);

}  // namespace sparqal::api
