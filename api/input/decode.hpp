#pragma once

#include <string>

namespace sparqal::api {

/// UTF-8 with LF at the end of each line, from UTF-8 or UTF-16 with any line ends. Throws a
/// `Failure` that names the place in `name` if the bytes are no such text.
std::string decode_text(std::string bytes, const std::string& name);

}  // namespace sparqal::api
