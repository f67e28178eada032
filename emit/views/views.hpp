// A compilation as people look at it.
#pragma once

#include <string>
#include <vector>

#include "emit/sparql/compilation.hpp"

namespace sparqal::emit {

/// Every pass in the order of its first run.
std::vector<std::string> pass_names();

/// How each variable is stored and why, and what each pass did or what stopped it.
std::string explain(const Compilation& compilation, const Source& source, Strategy strategy,
                    bool is_for_spark);

/// The procedure with only assignments, loops and standard queries. It keeps no graph: it returns
/// one where it had no other answer, and warns of the rest.
std::string print_plain_procedure(Procedure procedure, std::vector<Diagnostic>& warnings);

/// Assignments and loops as a data-flow graph, for Graphviz. `sorts` is as for `unfold_operators`.
std::string print_dot(Block procedure, bool sorts, const Source& source);

/// What the page shows of a compilation.
struct PageContent {
  struct Step {
    std::string pass;
    std::vector<std::string> notes;
    std::string algebra;
  };
  /// The first and last line of each statement, loops before what is in them.
  std::vector<std::pair<std::size_t, std::size_t>> statements;
  std::vector<Step> steps;  ///< Those that changed anything.
};

/// The compilation should have its revisions.
PageContent page_content(const Compilation& compilation, const Source& source,
                         const Options& options, const SparqlOptions& sparql);

/// One HTML file, whose script shows this JSON.
std::string page_with(std::string_view json);

}  // namespace sparqal::emit
