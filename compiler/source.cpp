#include "compiler/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace sparqal {
namespace {

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::size_t offset_of_character(std::string_view text, std::size_t index) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (starts_character(text[offset]) && index-- == 0) return offset;
  }
  return text.size();
}

}  // namespace

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)) {
  for (std::size_t offset = 0; offset < text_.size(); ++offset) {
    if (text_[offset] == '\n') line_starts_.push_back(offset + 1);
  }
}

Position Source::position(Span span) const {
  const std::size_t offset = std::min(span.offset, text_.size());
  const auto number = static_cast<std::size_t>(std::ranges::upper_bound(line_starts_, offset) -
                                               line_starts_.begin());
  const std::size_t start = line_starts_[number - 1];
  return {number, count_characters(std::string_view(text_).substr(start, offset - start)) + 1};
}

std::string Source::place(Span span) const {
  const Position at = position(span);
  return fmt::format("{}:{}:{}", name_, at.line, at.column);
}

std::pair<const Source&, Span> written_at(Span span, const Source& source) {
  if (span.provenance == nullptr || span.provenance->file == nullptr) return {source, span};
  return {*span.provenance->file, span.provenance->written};
}

std::string_view Source::line(std::size_t number) const {
  const std::size_t start = line_starts_.at(number - 1);
  const std::size_t end = number < line_starts_.size() ? line_starts_[number] - 1 : text_.size();
  return std::string_view(text_).substr(start, end - start);
}

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string_view slice_characters(std::string_view text, std::size_t first, std::size_t count) {
  text.remove_prefix(offset_of_character(text, first));
  return text.substr(0, offset_of_character(text, count));
}

}  // namespace sparqal
