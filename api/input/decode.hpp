#pragma once

#include <string>

#include "runtime/http/error_text.hpp"

namespace sparqal::api {

using runtime::in_lower_case;

/// UTF-8 with LF at the end of each line, from UTF-8 or UTF-16 with any line ends. Throws a
/// `Failure` that names the place in `name` if the bytes are no such text.
std::string decode_text(std::string bytes, const std::string& name);

/// The same, but it takes Windows-1252 too, and leaves line ends as they are.
std::string decode_spreadsheet(std::string bytes, const std::string& name);

/// UTF-8 from bytes that are in one of the two.
std::string utf8_or_windows_1252(std::string bytes);

}  // namespace sparqal::api
