#pragma once

#include <string>

#include "api/failure.hpp"
#include "compiler/source.hpp"

namespace sparqal::api {

/// Reads and decodes a file, or standard input for `-`.
Source read_source(const std::string& path);

/// That `action` failed on a file, for the reason in `errno`.
Failure system_failure(const std::string& path, const char* action);

/// `file:///...`. For `-`, that of the working directory.
std::string file_url(const std::string& path);

}  // namespace sparqal::api
