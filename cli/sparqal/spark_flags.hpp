#pragma once

#include "cli/arguments.hpp"
#include "cli/sparqal/commands.hpp"

namespace sparqal::cli {

void add_spark_flags(CLI::App& app, api::SparkSettings& flags);

/// Once they are parsed: refuses those that do not go with `--spark`, or need it.
void check_spark_flags(const CLI::App& app, const RunCommand& command);

}  // namespace sparqal::cli
