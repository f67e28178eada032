// Which format an answer is written in.
#pragma once

#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"

namespace sparqal::cli {

/// What `--format` takes.
std::vector<std::string> format_names();

/// That of `--format`, or else of the ending of `-o`. Where it does not fit the answer, the usual
/// one, with a warning.
api::Format format_for(const api::Answer& answer, const RunCommand& command, Console& console);

}  // namespace sparqal::cli
