#include "api/input/decode.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>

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

/// Without byte-order marks. Bytes that are not UTF-16 are not checked.
std::string from_unicode(std::string bytes, const std::string& name) {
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
  return bytes;
}

void refuse_invalid_utf8(const std::string& text, const std::string& name) {
  const auto invalid = utf8::find_invalid(text.begin(), text.end());
  if (invalid == text.end()) return;
  refuse(with_line_feeds({text.begin(), invalid}), name,
         fmt::format("the byte 0x{:02X} is not valid UTF-8", static_cast<unsigned char>(*invalid)));
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) {
  const std::string text = from_unicode(std::move(bytes), name);
  refuse_invalid_utf8(text, name);
  return with_line_feeds(text);
}

std::string decode_spreadsheet(std::string bytes, const std::string& name) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw Failure(kBadInput, name, "this is a workbook or an archive, not text", "save it as CSV");
  const bool has_mark = bytes.starts_with("\xEF\xBB\xBF");
  std::string text = from_unicode(std::move(bytes), name);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
    refuse(with_line_feeds(text.substr(0, zero)), name,
           "this file has a zero byte, so it is not text");
  // What starts as UTF-8 and then breaks is damaged, and not in another encoding.
  const auto is_ascii = [](unsigned char c) { return c < 0x80; };
  if (has_mark ||
      !std::all_of(text.begin(), utf8::find_invalid(text.begin(), text.end()), is_ascii))
    refuse_invalid_utf8(text, name);
  return utf8_or_windows_1252(std::move(text));
}

std::string utf8_or_windows_1252(std::string bytes) {
  if (utf8::is_valid(bytes)) return bytes;
  // From 0x80. The other bytes are their own code points.
  constexpr std::u16string_view kSigns =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string text;
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    utf8::unchecked::append(byte >= 0x80 && byte < 0xA0 ? kSigns[byte - 0x80] : byte,
                            std::back_inserter(text));
  }
  return text;
}

}  // namespace sparqal::api
