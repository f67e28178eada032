#include "server/examples.hpp"

#include <filesystem>

namespace sparqal::server {

const std::map<std::string, std::string_view>& example_files() {
  static const std::map<std::string, std::string_view> kFiles{
#include "examples.inc"
  };
  return kFiles;
}

std::string data_of_example(const std::string& path) {
  using Path = std::filesystem::path;
  for (const Path& data :
       {Path(path).replace_extension(".ttl"), Path(path).replace_filename("graph.ttl")}) {
    if (example_files().contains(data)) return data;
  }
  return "";
}

}  // namespace sparqal::server
