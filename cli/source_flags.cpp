#include "cli/source_flags.hpp"

#include <fmt/core.h>

#include "api/input/files.hpp"
#include "api/input/table.hpp"
#include "cli/output.hpp"

namespace sparqal::cli {
namespace {

/// The file of each name.
std::map<std::string, std::string> table_files(const std::vector<std::string>& flags) {
  std::map<std::string, std::string> files;
  for (const std::string& flag : flags) {
    const std::size_t equals = flag.find('=');
    if (equals == std::string::npos || equals + 1 == flag.size()) {
      api::refuse_usage(fmt::format("`--table {}` is not NAME=FILE", flag),
                        "write it as in `--table edges=edges.csv`");
    }
    const std::string name = flag.substr(0, equals);
    if (!files.emplace(name, flag.substr(equals + 1)).second)
      api::refuse_usage(fmt::format("`--table {}` is given twice", name));
  }
  return files;
}

}  // namespace

std::vector<std::string> SourceFlags::files() const {
  std::vector<std::string> all{path};
  for (const auto& [name, file] : table_files(tables)) all.push_back(file);
  return all;
}

Source SourceFlags::read() const {
  return path.empty() ? api::source_of("<text>", text) : api::read_source(path);
}

std::vector<GivenTable> SourceFlags::read_tables() const {
  std::vector<GivenTable> all;
  for (const auto& [name, file] : table_files(tables))
    all.push_back(api::read_table(name, file, print_text));
  return all;
}

}  // namespace sparqal::cli
