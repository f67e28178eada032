#include "emit/sparql/plan/directives.hpp"

#include <fmt/core.h>

#include "emit/print/text.hpp"

namespace sparqal::emit {
namespace {

std::string escaped(const std::string& word) {
  std::string text;
  for (const char c : word) {
    const auto byte = static_cast<unsigned char>(c);
    text += byte < ' ' || c == '%' || c == '"' || c == '\\' ? fmt::format("%{:02X}", byte)
                                                            : std::string(1, c);
  }
  return word.empty() || word.find(' ') != std::string::npos ? '"' + text + '"' : text;
}

}  // namespace

std::string directive(const std::vector<std::string>& words) {
  std::string line = "#@";
  for (const std::string& word : words) line += " " + escaped(word);
  return line + "\n";
}

std::string attached(std::string_view sparql) { return indented(sparql, "#@ | ") + "\n"; }

}  // namespace sparqal::emit
