// Text with delimiters and quotes, as spreadsheets save it, to records of fields.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparqal::api {

struct Record {
  std::size_t line = 0;  ///< On which it starts.
  std::vector<std::string> fields;
};

class RecordReader {
 public:
  /// `name` is for messages. Without `has_quotes`, a quote is a character like any other.
  RecordReader(std::string_view text, std::string name, char delimiter, bool has_quotes = true)
      : rest_(text), name_(std::move(name)), delimiter_(delimiter), has_quotes_(has_quotes) {}

  /// Reads the next record that is not blank, and tells whether there was one. Spaces around a
  /// field are dropped, unless they are in its quotes.
  bool read(Record& record);

  /// "FILE:LINE"
  [[nodiscard]] std::string place(std::size_t line) const;

 private:
  std::string read_field();
  std::string read_quoted_field();
  [[nodiscard]] bool ends_field(char c) const { return c == delimiter_ || c == '\n' || c == '\r'; }

  std::string_view rest_;
  std::string name_;
  char delimiter_;
  bool has_quotes_;
  std::size_t line_ = 1;
};

/// A reader that stands before the header. The delimiter is that of a `sep=` line, or else the one
/// that the header has.
RecordReader open_records(std::string_view text, const std::string& name);

}  // namespace sparqal::api
