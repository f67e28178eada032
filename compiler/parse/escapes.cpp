#include "compiler/parse/escapes.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <cctype>
#include <charconv>
#include <cstdint>
#include <iterator>

#include "compiler/diagnostic.hpp"

namespace sparqal::parsing {
namespace {

/// Where an escape stands decides what it may be.
struct Place {
  std::string_view name;
  bool (*allows)(std::uint32_t code_point);
  char (*short_escape)(char letter);  ///< Gives 0 if there is no such escape.
};

std::string unescape(std::string_view text, Span span, const Place& place) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\') {
      result += text[at];
      continue;
    }
    const char letter = text[at + 1];
    const std::size_t digits = letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
    const std::string_view escape = slice_characters(text.substr(at), 0, 2 + digits);
    const auto refusal = [&](const char* hint) {
      return SourceError(Fault::BadEscape, span,
                         fmt::format("`{}` is no valid escape in {}", escape, place.name), hint);
    };
    if (digits == 0) {
      if (place.short_escape(letter) == 0) throw refusal("a backslash itself is written `\\\\`");
      result += place.short_escape(letter);
    } else {
      std::uint32_t code = 0;
      const char* end = escape.data() + escape.size();
      if (escape.size() != 2 + digits ||
          std::from_chars(escape.data() + 2, end, code, 16).ptr != end) {
        throw refusal("`\\u` takes four hexadecimal digits, and `\\U` eight");
      }
      const bool is_character = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
      if (!is_character || !place.allows(code)) throw refusal("no such character may stand here");
      utf8::unchecked::append(code, std::back_inserter(result));
    }
    at += 1 + digits;
  }
  return result;
}

char itself(char letter) { return letter; }

char string_escape(char letter) {
  const std::size_t index = std::string_view("tbnrf\"'\\").find(letter);
  return index == std::string_view::npos ? '\0' : std::string_view("\t\b\n\r\f\"'\\")[index];
}

bool in_string(std::uint32_t /*code*/) { return true; }

bool in_iri(std::uint32_t code) {
  const std::string_view forbidden = "<>\"{}|^`\\";
  return code > 0x7F ||
         (code > ' ' && forbidden.find(static_cast<char>(code)) == std::string::npos);
}

bool in_name(std::uint32_t code) {
  if (code <= 0x7F) return code == '_' || std::isalnum(static_cast<int>(code)) != 0;
  return code >= 0xC0 && code != 0xD7 && code != 0xF7 && (code < 0x2000 || code > 0x3000);
}

}  // namespace

std::string unescape_string(std::string_view text, Span span) {
  return unescape(text, span, {"a string", in_string, string_escape});
}

std::string unescape_iri(std::string_view text, Span span) {
  return unescape(text, span, {"an IRI", in_iri, itself});
}

std::string unescape_name(std::string_view text, Span span) {
  return unescape(text, span, {"a name", in_name, itself});
}

}  // namespace sparqal::parsing
