#include "emit/print/text.hpp"

#include <algorithm>

namespace sparqal::emit {
namespace {

bool fits_one_line(const std::vector<std::string>& parts) {
  std::size_t length = 0;
  for (const std::string& part : parts) {
    length += part.size() + 1;
    if (length > kLineWidth || part.find('\n') != std::string::npos || part.starts_with('#'))
      return false;
  }
  return true;
}

}  // namespace

std::string indented(std::string_view text, std::string_view prefix) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
    if (line != "\n" && !line.starts_with("#@")) result += prefix;
    result += line;
    text.remove_prefix(line.size());
  }
  return result;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) result += separator;
    result += part;
  }
  return result;
}

std::string braced(const std::vector<std::string>& items) {
  if (items.empty()) return "{}";
  if (fits_one_line(items)) return "{ " + joined(items, " ") + " }";
  return "{\n" + indented(joined(items, "\n")) + "\n}";
}

std::string flowed(const std::vector<std::string>& parts) {
  return joined(parts, fits_one_line(parts) ? " " : "\n");
}

std::string comment(std::string_view text) {
  std::string result = "# ";
  for (const char c : text) {
    if ((c == 'u' || c == 'U') && result.back() == '\\') result += ' ';
    result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  }
  return result;
}

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

}  // namespace sparqal::emit
