// The standard library, and the other files that a source imports.
#pragma once

#include <memory>
#include <string>

#include "compiler/link/modules.hpp"

namespace sparqal::api {

/// For a source that may import the standard library, and no file.
std::shared_ptr<Modules> standard_modules();

/// For the source at this path, which may also import files. `-` is in the working directory.
std::shared_ptr<Modules> modules_beside(const std::string& path);

/// The procedures of the standard library with their comments, in Markdown.
std::string list_library();

}  // namespace sparqal::api
