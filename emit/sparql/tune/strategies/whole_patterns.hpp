// Patterns over remote data that are fetched with no regard to keys.
#pragma once

#include "compiler/syntax/names.hpp"
#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit {

/// Whether the pattern has the same rows for a key whether or not that key is given, and a store
/// can stop after the first few. Neither need hold of a repeated path, a sub-select or a service.
bool may_be_fetched_whole(const Group& pattern, const Target& target);

/// The patterns that earlier statements have fetched whole, so that none is fetched twice.
class WholePatterns {
 public:
  explicit WholePatterns(const Block& block);

  void add(const Query& rows, const std::string& table);
  /// The same rows, from the table of a pattern that differs only in the names of its variables.
  [[nodiscard]] std::optional<Read> find(const Query& rows) const;

  /// Whether the query has a row for each subject of a predicate whose triples the procedure reads
  /// anyway, as when it counts degrees. Those triples then serve both.
  [[nodiscard]] bool sums_up_edges(const Query& query) const;

 private:
  struct Held {
    Query pattern;
    std::string table;
    Renaming columns;  ///< By their numbers in `pattern`.
  };

  bool has_branch_;
  Names predicates_;  ///< Of the triples that are joined with tables, and with no other triple.
  std::vector<Held> held_;
};

}  // namespace sparqal::emit
