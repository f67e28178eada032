#include "api/input/decode.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include "api/failure.hpp"
#include "compiler/source.hpp"

namespace sparqal::api {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse(const std::string& valid_part, const std::string& name,
                         const std::string& message) {
  const Position at = Source(name, valid_part).position({valid_part.size()});
  throw Failure(kBadInput, fmt::format("{}:{}:{}", name, at.line, at.column), message,
                "save the file as UTF-8");
}

std::string from_utf16(std::string_view bytes, bool big_endian, const std::string& name) {
  std::u16string units;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const auto byte = [&](bool high) {
      return static_cast<unsigned char>(bytes[at + (high == big_endian ? 0 : 1)]);
    };
    units += static_cast<char16_t>(byte(true) * 256 + byte(false));
  }
  std::string text;
  try {
    utf8::utf16to8(units.begin(), units.end(), std::back_inserter(text));
  } catch (const utf8::exception&) {
    refuse(text, name, "these bytes are not valid UTF-16");
  }
  if (bytes.size() % 2 != 0)
    refuse(text, name, "this UTF-16 text ends in the middle of a character");
  return text;
}

std::string with_line_feeds(const std::string& text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r') result += text[at];
    else if (text[at + 1] != '\n') result += '\n';
  }
  return result;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
    refuse("", name, "this file is in UTF-32");
  if (bytes.starts_with("\x1F\x8B"))
    refuse("", name, "this file is gzipped, which only data files may be");
  // Without a mark, UTF-16 shows by the zero byte of the first character.
  const bool big_endian =
      bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0);
  const bool little_endian =
      bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0);
  if (big_endian || little_endian) bytes = from_utf16(bytes, big_endian, name);
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);

  std::string text = with_line_feeds(bytes);
  const auto invalid = utf8::find_invalid(text.begin(), text.end());
  if (invalid == text.end()) return text;
  refuse({text.begin(), invalid}, name,
         fmt::format("the byte 0x{:02X} is not valid UTF-8", static_cast<unsigned char>(*invalid)));
}

}  // namespace sparqal::api
