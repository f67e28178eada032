#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sparqal {

struct Provenance;

/// A stretch of the source, in bytes. For a part of an imported file, it is the call or the import
/// that has brought that in.
struct Span {
  std::size_t offset = 0;
  std::size_t length = 0;
  const Provenance* provenance = nullptr;  ///< Of all that a call or an import has brought in.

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

  /// `NAME:LINE:COLUMN`
  [[nodiscard]] std::string place(Span span) const;

  /// The line with this number, without its line break.
  [[nodiscard]] std::string_view line(std::size_t number) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::size_t> line_starts_{0};
};

/// Where a part of a procedure is written, and how it came into the source.
struct Provenance {
  const Source* file = nullptr;  ///< Null is the source itself.
  Span written;                  ///< In that file.
  Span cause;                    ///< The call or the import.
  std::string procedure;         ///< The one that was called. Empty for an import.
  bool is_standard = false;      ///< The file is one of the standard library.
};

/// The file in which a span of this source is written, and its place there.
std::pair<const Source&, Span> written_at(Span span, const Source& source);

/// How many characters UTF-8 text has.
std::size_t count_characters(std::string_view text);

/// At most `count` characters of UTF-8 text, from character `first` (counted from 0).
std::string_view slice_characters(std::string_view text, std::size_t first, std::size_t count);

}  // namespace sparqal
