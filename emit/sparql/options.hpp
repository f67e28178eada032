#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "compiler/options.hpp"
#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit {

enum class Strategy {
  Updates,  ///< Solution variables are scratch graphs.
  Values,   ///< Solution variables are fetched, and sent back as VALUES.
  Remote,   ///< Solution variables are scratch graphs of the embedded store; the data is elsewhere.
};

/// The options that only the SPARQL back end has.
struct SparqlOptions {
  Target target = target_named("standard");  ///< The store that has the data.
  Strategy strategy = Strategy::Updates;
  std::optional<std::string> default_graph;
  std::optional<std::uint64_t> unroll;
  bool counts_rows = false;
  bool allows_unproven = false;

  /// Those of the store that has the variables.
  [[nodiscard]] const StoreTraits& store() const;
  /// What the stages above the cut are told.
  [[nodiscard]] Abilities abilities() const;
};

/// For a shape of query that the target gets wrong, and that no rewrite mends. If that is allowed,
/// it only warns.
void refuse_unproven(const SparqlOptions& options, std::vector<Diagnostic>& warnings, Span place,
                     std::string_view shape, std::string hint);

}  // namespace sparqal::emit
