#pragma once

#include <span>
#include <string>

#include "api/failure.hpp"
#include "compiler/source.hpp"

namespace sparqal::api {

/// Reads and decodes a file, or standard input for `-`.
Source read_source(const std::string& path);

/// Decodes a text that comes from no file.
Source source_of(const std::string& name, std::string bytes);

/// Of a file, or of standard input for `-`. Refuses more than so many MiB.
std::string read_bytes(const std::string& path, std::size_t most_mib);

/// To an open file. If it gives false, `errno` has the reason.
bool write_all(int file, std::span<const std::string> chunks);

/// What messages and plans call the file. It is UTF-8, whatever the path is.
std::string file_name(const std::string& path);

/// That `action` failed on a file, for the reason in `errno`.
Failure system_failure(const std::string& path, const char* action);

/// `file:///...`. For `-`, that of the working directory.
std::string file_url(const std::string& path);

}  // namespace sparqal::api
