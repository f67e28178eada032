#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace sparqal {

/// A stretch of the source, in bytes.
struct Span {
  std::size_t offset = 0;
  std::size_t length = 0;

  /// Trees are compared by what they say, not by where it stood.
  bool operator==(const Span& /*other*/) const { return true; }
};

/// A place as editors count it: from 1, and in characters.
struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
};

/// The name and the UTF-8 text of a source.
class Source {
 public:
  Source(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] Position position(Span span) const;

  /// The line with this number, without its line break.
  [[nodiscard]] std::string_view line(std::size_t number) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::size_t> line_starts_{0};
};

/// How many characters UTF-8 text has.
std::size_t count_characters(std::string_view text);

/// At most `count` characters of UTF-8 text, from character `first` (counted from 0).
std::string_view slice_characters(std::string_view text, std::size_t first, std::size_t count);

}  // namespace sparqal
