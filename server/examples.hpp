// The files of `examples/`, which the build puts into the program.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace sparqal::server {

/// By their paths in that folder.
const std::map<std::string, std::string_view>& example_files();

/// The Turtle file of the same name as this source, or else the one that its folder shares. Empty
/// if there is none.
std::string data_of_example(const std::string& path);

}  // namespace sparqal::server
