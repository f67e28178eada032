#pragma once

#include <vector>

#include "compiler/optimise/context.hpp"
#include "emit/sparql/lay_out/layout.hpp"
#include "emit/sparql/options.hpp"

namespace sparqal::emit {

/// What the stages of the SPARQL back end share, for one branch of a plan.
struct SparqlContext : Context {
  const SparqlOptions& sparql;
  std::vector<Diagnostic>& warnings;
  std::string base;  ///< What `IRI()` resolves against.
  Layouts layouts;
  Layouts general_branch_layouts;  ///< See `add_general_branch`.
};

}  // namespace sparqal::emit
