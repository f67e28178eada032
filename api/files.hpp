#pragma once

#include <string>

#include "compiler/source.hpp"

namespace sparqal::cli {

/// Reads and decodes a file, or standard input for `-`.
Source read_source(const std::string& path);

/// Writes the whole text or nothing. An empty path or `-` is standard output.
void write_output(const std::string& path, const std::string& text);

/// Refuses an output path that names the same file as an input.
void refuse_overwriting(const std::string& output, const std::string& input);

/// `file:///...`. For `-`, that of the working directory.
std::string file_url(const std::string& path);

}  // namespace sparqal::cli
