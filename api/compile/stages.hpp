// The one line of stages, from a source to its plan.
#pragma once

#include <vector>

#include "api/library/library.hpp"
#include "emit/sparql/compilation.hpp"

namespace sparqal::api {

enum class Stage {
  Parse,
  Link,
  Check,
  Expand,
  Lower,
  Optimise,
  Unfold,
  Tune,
  LayOut,
  Adapt,
  Isolate,
  Encode,
};

/// One compilation.
struct Job {
  Options options;
  emit::SparqlOptions sparql;
  bool is_for_spark = false;  ///< The plan is then a job, and `sparql` has no say.
  std::shared_ptr<Modules> modules = standard_modules();
  Dataset dataset;           ///< If it has any graph, it is that of every query.
  bool is_confined = false;  ///< See confine.hpp.
  /// If not, a source with a parameter that has no value is only checked.
  bool needs_parameters = true;
  bool stops_at_procedure = false;  ///< After `expand`.
  bool keeps_revisions = false;
  bool verifies = false;  ///< See verify.hpp.

  [[nodiscard]] bool needs_revisions() const { return keeps_revisions || verifies; }
};

/// Throws a `SourceError` or an `OptionError` at the first fault. Warnings come either way.
emit::Compilation compile(const Source& source, const Job& job, std::vector<Diagnostic>& warnings);

}  // namespace sparqal::api
