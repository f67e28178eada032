#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// What the compiler needs to know of the store that a plan is for.
struct StoreTraits {
  enum class DefaultGraph { Separate, Union, Unknown };
  /// In Jena, a look-up in a graph takes as long as the graph's largest subject has triples.
  enum class Lookup { Indexed, ScansSubjects, Unknown };

  DefaultGraph default_graph = DefaultGraph::Unknown;
  /// `1`, `1.0` and `1e0` on one subject and predicate are one triple.
  bool merges_equal_numbers = false;
  /// EXISTS may not find a string that comes from DISTINCT over a UNION.
  bool loses_merged_strings = false;
  /// Triples are indexed by predicate before graph, so tables should not share predicates.
  bool indexes_predicates_first = false;
  /// Storing a row costs much more than computing it, even in a nested sub-select.
  bool writing_dominates = false;
  Lookup lookup = Lookup::Unknown;
};

enum class Strategy {
  Updates,  ///< Solution variables are scratch graphs.
  Values,   ///< Solution variables are fetched, and sent back as VALUES.
  Remote,   ///< Solution variables are scratch graphs of one store, and the data is in another.
};

struct Options {
  bool optimise = true;
  std::set<std::string> disabled_passes;
  Strategy strategy = Strategy::Updates;
  StoreTraits store;
  std::optional<std::string> default_graph;
  std::optional<std::uint64_t> unroll;
  /// The graph that gets the answer to the final CONSTRUCT.
  std::optional<std::string> into;
  /// The variables whose rows the runner reports after each round.
  std::set<std::string> shown;
  bool shows_all = false;
  bool counts_rows = false;
  /// Parameter name to the text of a term.
  std::map<std::string, std::string> arguments;
  /// The prefixes that need no declaration, and the base of relative IRIs.
  Prologue prologue;
};

}  // namespace sparqal
