#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <utility>

namespace sparqal::runtime::spark {

/// The lines of a file that another process is writing, or has yet to make.
class GrowingFile {
 public:
  explicit GrowingFile(std::filesystem::path path) : path_(std::move(path)) {}

  /// Nothing until another line is whole.
  std::optional<std::string> next_line() {
    if (!file_.is_open()) file_.open(path_, std::ios::binary);
    file_.clear();
    std::string more;
    std::getline(file_, more);
    begun_ += more;
    return file_.good() ? std::optional(std::exchange(begun_, "")) : std::nullopt;
  }

  /// What follows the last whole line.
  [[nodiscard]] const std::string& rest() const { return begun_; }

 private:
  std::filesystem::path path_;
  std::ifstream file_;
  std::string begun_;
};

}  // namespace sparqal::runtime::spark
