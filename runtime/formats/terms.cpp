#include "runtime/formats/terms.hpp"

#include <fmt/core.h>

#include <cctype>
#include <iterator>

#include "runtime/formats/n_triples.hpp"

namespace sparqal::runtime {
namespace {

constexpr ByteSet kNotInQuotes("\"\\\x7F", ' ');

/// Takes one of two characters off the front of the text.
bool take(std::string_view& text, char one, char other) {
  if (!text.starts_with(one) && !text.starts_with(other)) return false;
  text.remove_prefix(1);
  return true;
}

bool take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  text.remove_prefix(count);
  return count > 0;
}

bool take_integer(std::string_view& text) {
  take(text, '-', '+');
  return take_digits(text);
}

/// The type that Turtle gives the text without quotes, if it is a number.
std::string_view type_of_number(std::string_view text) {
  if (!take_integer(text)) return "";
  if (text.empty()) return "integer";
  if (take(text, '.', '.') && !take_digits(text)) return "";
  if (text.empty()) return "decimal";
  return take(text, 'e', 'E') && take_integer(text) && text.empty() ? "double" : "";
}

bool is_local_name(std::string_view name) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !name.starts_with('-') && std::ranges::all_of(name, allowed);
}

void append_iri(std::string& out, std::string_view iri, const Prefixes& prefixes) {
  std::string_view best_prefix;
  std::string_view best_name;
  for (const auto& [prefix, start] : prefixes) {
    if (!iri.starts_with(start)) continue;
    const std::string_view name = iri.substr(start.size());
    const bool is_shorter =
        best_prefix.empty() || prefix.size() + name.size() < best_prefix.size() + best_name.size();
    if (!is_shorter || !is_local_name(name)) continue;
    best_prefix = prefix;
    best_name = name;
  }
  if (!best_prefix.empty()) {
    out.append(best_prefix).append(best_name);
    return;
  }
  out += '<';
  append_escaped(out, iri, kNotInIri, append_code_point);
  out += '>';
}

/// A label or a language tag. An odd one must not run into what follows it.
void append_word(std::string& out, std::string_view word) {
  append_escaped(out, word, kNotInIri, append_code_point);
}

void append_quoted_literal(std::string& out, const Cell& cell, const Prefixes& prefixes) {
  append_in_quotes(out, cell.text);
  if (!cell.language.empty()) append_word(out += '@', cell.language);
  else if (!cell.datatype.empty()) append_iri(out += "^^", cell.datatype, prefixes);
}

void append_literal(std::string& out, const Cell& cell, const Prefixes& prefixes) {
  if (is_bare(cell)) {
    out += cell.text;
  } else if (const std::optional<TripleParts> parts = as_triple(cell)) {
    out += "<<(";
    for (const OwnedCell& part : *parts) append_term(out += ' ', part.cell(), prefixes);
    out += " )>>";
  } else {
    append_quoted_literal(out, cell, prefixes);
  }
}

}  // namespace

bool is_bare(const Cell& cell) {
  const std::string_view type = cell.xsd_type();
  if (type == "boolean") return cell.text == "true" || cell.text == "false";
  return !type.empty() && type == type_of_number(cell.text);
}

std::string_view datatype_without_quotes(std::string_view text) {
  static const std::map<std::string_view, std::string> kDatatypes{
      {"", ""},
      {"boolean", std::string(kXsd) + "boolean"},
      {"decimal", std::string(kXsd) + "decimal"},
      {"double", std::string(kXsd) + "double"},
      {"integer", std::string(kXsd) + "integer"}};
  return kDatatypes.at(text == "true" || text == "false" ? "boolean" : type_of_number(text));
}

void append_code_point(std::string& out, char c) {
  fmt::format_to(std::back_inserter(out), "\\u{:04X}", static_cast<int>(c));
}

void append_in_quotes(std::string& out, std::string_view text) {
  out += '"';
  append_escaped(out, text, kNotInQuotes, [](std::string& to, char c) {
    switch (c) {
      case '"': to += "\\\""; break;
      case '\\': to += "\\\\"; break;
      case '\n': to += "\\n"; break;
      case '\r': to += "\\r"; break;
      case '\t': to += "\\t"; break;
      default: append_code_point(to, c);
    }
  });
  out += '"';
}

void append_term(std::string& out, const Cell& cell, const Prefixes& prefixes) {
  switch (cell.kind) {
    case Cell::Kind::Unbound: break;
    case Cell::Kind::Iri: append_iri(out, cell.text, prefixes); break;
    case Cell::Kind::Blank: append_word(out += "_:", cell.text); break;
    case Cell::Kind::Literal: append_literal(out, cell, prefixes); break;
  }
}

void append_term_in_full(std::string& out, const Cell& cell) {
  if (cell.kind != Cell::Kind::Literal) append_term(out, cell, {});
  else if (const std::optional<TripleParts> parts = as_triple(cell))
    out += triple_term(*parts).text;
  else append_quoted_literal(out, cell, {});
}

std::optional<std::string_view> special_double(std::string_view text) {
  if (text == "inf" || text == "Infinity") return "INF";
  if (text == "-inf" || text == "-Infinity") return "-INF";
  if (text == "nan" || text == "-nan") return "NaN";
  return std::nullopt;
}

std::string turtle_term(const Cell& cell) {
  std::string text;
  append_term(text, cell, {});
  return text;
}

}  // namespace sparqal::runtime
