#include "api/library/standard.hpp"

#include <filesystem>

namespace sparqal::api {

const std::map<std::string, std::string_view>& standard_files() {
  static const std::map<std::string, std::string_view> kFiles{
#include "library.inc"
  };
  return kFiles;
}

std::vector<std::string> standard_names() {
  std::vector<std::string> names;
  for (const auto& entry : standard_files()) {
    const std::filesystem::path path = entry.first;
    if (path.parent_path() == "library") names.push_back(path.stem());
  }
  return names;
}

}  // namespace sparqal::api
