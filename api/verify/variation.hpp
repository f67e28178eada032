// In what two right answers to a procedure may differ.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "compiler/syntax/statement.hpp"

namespace sparqal::api {

/// What allows a difference.
struct Licence {
  std::string construct;
  Span span;
  bool only_shuffles = false;  ///< A string keeps its characters.

  /// "`RAND` on line 3"
  [[nodiscard]] std::string describe(const Source& source) const;
};

struct Variation {
  /// If set, which rows there are may differ, and so anything may.
  std::optional<Licence> rows;
  /// The variables whose values may differ. A name counts in the whole procedure, which errs on
  /// the side of finding too many.
  std::map<std::string, Licence> values;
  /// The same for the triples of a graph, by predicate.
  std::map<std::string, Licence> predicates;
};

/// Of an expanded procedure whose queries are normalised.
Variation variation_of(const Block& procedure);

/// What has no one meaning in SPARQL, or none in the embedded store, if there is such a thing.
std::optional<Licence> beyond_comparing(const Block& procedure);

}  // namespace sparqal::api
