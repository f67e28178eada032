#include "runtime/results/terms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace sparqal::runtime {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string_view unsigned_part(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool is_decimal(std::string_view text) {
  const std::size_t point = text.find('.');
  return point != std::string_view::npos && is_digits(text.substr(0, point)) &&
         is_digits(text.substr(point + 1));
}

bool is_local_name(std::string_view name) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !name.starts_with('-') && std::ranges::all_of(name, allowed);
}

std::string turtle_iri(const std::string& iri, const Prefixes& prefixes) {
  std::string shortest;
  for (const auto& [prefix, start] : prefixes) {
    if (!iri.starts_with(start) || !is_local_name(std::string_view(iri).substr(start.size())))
      continue;
    const std::string name = prefix + iri.substr(start.size());
    if (shortest.empty() || name.size() < shortest.size()) shortest = name;
  }
  if (!shortest.empty()) return shortest;

  std::string text = "<";
  for (const char c : iri) {
    const bool forbidden = static_cast<unsigned char>(c) <= ' ' ||
                           std::string_view("<>\"{}|^`\\").find(c) != std::string_view::npos;
    text += forbidden ? fmt::format("\\u{:04X}", static_cast<int>(c)) : std::string(1, c);
  }
  return text + ">";
}

}  // namespace

bool is_bare(const Cell& cell) {
  const std::string_view type = cell.xsd_type();
  const std::string_view number = unsigned_part(cell.text);
  if (type == "boolean") return cell.text == "true" || cell.text == "false";
  if (type == "integer") return is_digits(number);
  if (type == "decimal") return is_decimal(number);
  const std::size_t exponent = number.find_first_of("eE");
  if (type != "double" || exponent == std::string_view::npos) return false;
  const std::string_view mantissa = number.substr(0, exponent);
  return (is_digits(mantissa) || is_decimal(mantissa)) &&
         is_digits(unsigned_part(number.substr(exponent + 1)));
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    switch (c) {
      case '"': result += "\\\""; break;
      case '\\': result += "\\\\"; break;
      case '\n': result += "\\n"; break;
      case '\r': result += "\\r"; break;
      case '\t': result += "\\t"; break;
      default:
        if (std::iscntrl(static_cast<unsigned char>(c)) == 0) result += c;
        else result += fmt::format("\\u{:04X}", static_cast<int>(c));
    }
  }
  return result + '"';
}

std::string turtle_term(const Cell& cell, const Prefixes& prefixes) {
  switch (cell.kind) {
    case Cell::Kind::Unbound: return "";
    case Cell::Kind::Iri: return turtle_iri(cell.text, prefixes);
    case Cell::Kind::Blank: return "_:" + cell.text;
    case Cell::Kind::Literal: break;
  }
  if (is_bare(cell)) return cell.text;
  if (!cell.language.empty()) return in_quotes(cell.text) + "@" + cell.language;
  return in_quotes(cell.text) +
         (cell.datatype.empty() ? "" : "^^" + turtle_iri(cell.datatype, prefixes));
}

}  // namespace sparqal::runtime
