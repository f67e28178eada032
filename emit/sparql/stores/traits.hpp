#pragma once

namespace sparqal::emit {

/// How a store behaves, as far as that decides which plan is right or fast.
struct StoreTraits {
  enum class DefaultGraph { Separate, Union, Unknown };
  /// In Jena, a look-up in a graph takes as long as the graph's largest subject has triples.
  enum class Lookup { Indexed, ScansSubjects, Unknown };

  DefaultGraph default_graph = DefaultGraph::Unknown;
  /// `1`, `1.0` and `1e0` on one subject and predicate are one triple.
  bool merges_equal_numbers = false;
  /// EXISTS may not find a string that comes from DISTINCT over a UNION.
  bool loses_merged_strings = false;
  /// It gets a UNION inside GRAPH right, so a cell can hold a placeholder for no value.
  bool reads_placeholders = true;
  /// Each table needs predicates of its own. Virtuoso indexes by predicate before graph, and RDF4J
  /// loses a graph that has the name of a predicate.
  bool needs_own_predicates = false;
  /// How many rows it reads in the time that it takes to write a triple.
  double write_cost = 10;
  /// It evaluates a nested sub-select once, and that costs much less than storing its rows.
  bool writing_dominates = false;
  /// It has no counts of its own to order joins by.
  bool joins_as_written = false;
  Lookup lookup = Lookup::Unknown;
  /// It has the extension that computes windows and ordered aggregates by sorting.
  bool sorts = false;
};

}  // namespace sparqal::emit
