#pragma once

#include "cli/arguments.hpp"
#include "cli/sparqal/commands.hpp"

namespace sparqal::cli {

/// After all other flags, since `--serve` excludes some.
void add_serve_flags(CLI::App& app, RunCommand& command);

}  // namespace sparqal::cli
