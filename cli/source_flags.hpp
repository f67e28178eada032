// Where the source and its tables come from.
#pragma once

#include <string>
#include <vector>

#include "api/compile/settings.hpp"

namespace sparqal::cli {

struct SourceFlags {
  std::string path;
  std::string text;                 ///< Of `-e`.
  std::vector<std::string> tables;  ///< Each is NAME=FILE.

  [[nodiscard]] bool is_given() const { return !path.empty() || !text.empty(); }
  /// What relative names in the source start from. For `-e` that is `-`, the working folder.
  [[nodiscard]] std::string location() const { return path.empty() ? "-" : path; }
  /// All that will be read.
  [[nodiscard]] std::vector<std::string> files() const;

  [[nodiscard]] Source read() const;
  [[nodiscard]] std::vector<GivenTable> read_tables() const;
};

}  // namespace sparqal::cli
