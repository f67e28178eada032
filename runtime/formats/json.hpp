#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "runtime/formats/terms.hpp"

namespace sparqal::runtime {

/// The one writer of JSON. It appends as it goes, so an answer is never held as a tree.
class JsonWriter {
 public:
  explicit JsonWriter(std::string& out) : out_(&out) {}

  /// What follows goes to this string.
  void continue_in(std::string& out) { out_ = &out; }

  /// The next item, or the end of the object or array, starts a line with this indent.
  JsonWriter& new_line(std::size_t indent = 0) {
    indent_ = indent;
    return *this;
  }

  JsonWriter& key(std::string_view name) {
    string(name);
    *out_ += ": ";
    follows_item_ = false;
    return *this;
  }

  /// Members that the program spells out itself, up to the value of the last. It saves time where
  /// each cell of an answer has the same.
  JsonWriter& fixed(std::string_view text) {
    start_item() += text;
    follows_item_ = false;
    return *this;
  }

  void string(std::string_view text) { append_in_quotes(start_item(), text); }
  void verbatim(std::string_view json) { start_item() += json; }
  void null() { start_item() += "null"; }
  void boolean(bool value) { start_item() += value ? "true" : "false"; }
  /// It must be finite.
  template <class Number>
  void number(Number value) {
    start_item() += fmt::to_string(value);
  }

  template <class Members>
  void object(Members write_members) {
    enclose('{', write_members, '}');
  }
  template <class Items>
  void array(Items write_items) {
    enclose('[', write_items, ']');
  }
  template <class Range, class Item>
  void array(const Range& items, Item write_item) {
    array([&] {
      for (const auto& item : items) write_item(item);
    });
  }
  template <class Range>
  void strings(const Range& texts) {
    array(texts, [&](std::string_view text) { string(text); });
  }

 private:
  static constexpr std::size_t kSameLine = SIZE_MAX;

  std::string& start_item() {
    if (std::exchange(follows_item_, true)) *out_ += indent_ == kSameLine ? ", " : ",";
    return start_line();
  }

  std::string& start_line() {
    if (indent_ != kSameLine) out_->append("\n").append(std::exchange(indent_, kSameLine), ' ');
    return *out_;
  }

  template <class Inside>
  void enclose(char open, Inside write_inside, char close) {
    start_item() += open;
    follows_item_ = false;
    write_inside();
    start_line() += close;
    follows_item_ = true;
  }

  std::string* out_;
  bool follows_item_ = false;
  std::size_t indent_ = kSameLine;
};

}  // namespace sparqal::runtime
