// A compilation as people look at it.
#pragma once

#include <string>

#include "compiler/compile.hpp"

namespace sparqal::emit {

/// How each variable is stored and why, and what each pass did or what stopped it.
std::string explain(const Procedure& procedure, const Compilation& compilation,
                    const Source& source, const Options& options);

/// Assignments and loops as a data-flow graph, for Graphviz.
std::string print_dot(Block procedure, const Source& source);

/// One HTML file with source, algebra and plan. The compilation should have its stages. `run` is
/// JSON that describes a run, or `null`.
std::string print_page(const Source& source, const Block& procedure, const Compilation& compilation,
                       const std::string& plan, const std::string& run);

}  // namespace sparqal::emit
