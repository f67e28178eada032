// Only the programs write files, print, or exit.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "api/compile/translation.hpp"

namespace sparqal::cli {

/// Writes the whole text or nothing. An empty path or `-` is standard output.
void write_output(const std::string& path, std::span<const std::string> chunks);
inline void write_output(const std::string& path, const std::string& text) {
  write_output(path, {&text, 1});
}

/// Fails now, if it can tell that `write_output` would.
void refuse_unwritable(const std::string& path);

/// Whether the descriptor is a pipe or a socket whose other end is closed.
bool has_lost_its_reader(int file);

/// Runs a command, prints what went wrong if anything did, and gives the exit status.
int exit_status(const char* program, const std::function<void()>& command);

/// On standard error.
void print_text(const std::string& text);
void print_warning(const api::Warning& warning);

}  // namespace sparqal::cli
