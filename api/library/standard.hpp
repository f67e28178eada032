// The files of library/, as the build has put them into the program.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sparqal::api {

/// By their paths, such as `library/graph.rq`.
const std::map<std::string, std::string_view>& standard_files();

/// What `IMPORT` takes, such as `graph`.
std::vector<std::string> standard_names();

}  // namespace sparqal::api
