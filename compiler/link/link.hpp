// Calls become the statements of the procedures that they name.
#pragma once

#include "compiler/link/modules.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// The stage. Gives the imported files' prefixes that the statements use, for printing alone.
Prefixes link(Procedure& procedure, const Options& options, Modules& modules);

}  // namespace sparqal
