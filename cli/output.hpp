// Only the programs write files, print, or exit.
#pragma once

#include <functional>
#include <string>

#include "api/compile/translation.hpp"

namespace sparqal::cli {

/// Writes the whole text or nothing. An empty path or `-` is standard output.
void write_output(const std::string& path, const std::string& text);

/// Refuses an output path that names the same file as an input.
void refuse_overwriting(const std::string& output, const std::string& input);

/// Runs a command, prints what went wrong if anything did, and gives the exit status.
int exit_status(const char* program, const std::function<void()>& command);

void print_warning(const api::Warning& warning);

}  // namespace sparqal::cli
