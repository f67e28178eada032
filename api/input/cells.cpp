#include "api/input/cells.hpp"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "compiler/parse/iri.hpp"
#include "runtime/formats/n_triples.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/http/error_text.hpp"

namespace sparqal::api {
namespace {

constexpr std::size_t kLongestFormattedNumber = 64;

/// Those that SPARQL allows anywhere in a variable's name, and combining accents.
bool is_name_character(std::uint32_t code) {
  static constexpr auto kRanges =
      std::to_array<std::pair<std::uint32_t, std::uint32_t>>({{0xC0, 0xD6},
                                                              {0xD8, 0xF6},
                                                              {0xF8, 0x37D},
                                                              {0x37F, 0x1FFF},
                                                              {0x2C00, 0x2FEF},
                                                              {0x3001, 0xD7FF},
                                                              {0xF900, 0xFDCF}});
  if (code < 0x80) return code == '_' || std::isalnum(static_cast<int>(code)) != 0;
  return std::ranges::any_of(
      kRanges, [&](const auto& range) { return code >= range.first && code <= range.second; });
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_url(std::string_view text) {
  const std::string start = runtime::in_lower_case(std::string(text.substr(0, 9)));
  return (start.starts_with("http://") && text.size() > 7) ||
         (start.starts_with("https://") && text.size() > 8);
}

std::string_view inside_brackets(std::string_view text) {
  return text.starts_with('<') && text.ends_with('>') ? text.substr(1, text.size() - 2) : "";
}

/// Empty if the text is no numeral, or has a leading zero.
std::string_view type_of_numeral(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.starts_with('.')) return runtime::datatype_without_quotes("0" + std::string(text));
  if (text.empty() || !is_digit(text[0]) ||
      (text[0] == '0' && text.size() > 1 && is_digit(text[1])))
    return "";
  return runtime::datatype_without_quotes(text);
}

std::optional<Term> turtle_literal(const std::string& text) {
  runtime::OwnedCell cell;
  if (!runtime::read_term(text, cell) || !utf8::is_valid(cell.text)) return std::nullopt;
  const auto is_in_tag = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (!std::ranges::all_of(cell.language, is_in_tag) || !utf8::is_valid(cell.datatype) ||
      !parsing::is_iri_reference(cell.datatype))
    return std::nullopt;
  return Term{Term::Kind::Literal, std::move(cell.text),
              !cell.language.empty()  ? "@" + cell.language
              : cell.datatype.empty() ? xsd("string")
                                      : cell.datatype};
}

}  // namespace

std::string variable_name_for(const std::string& text) {
  std::string name;
  bool has_gap = false;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = at;
    const std::uint32_t code = utf8::unchecked::next(at);
    const bool is_accent = code >= 0x300 && code < 0x370;
    const bool is_kept = is_name_character(code) && !(is_accent && name.empty());
    if (is_kept) name.append(has_gap && !name.empty() ? "_" : "").append(start, at);
    has_gap = !is_kept;
  }
  return name;
}

std::optional<Term> term_in_cell(std::string text) {
  if (text.empty()) return std::nullopt;
  const std::string_view reference = is_url(text) ? text : inside_brackets(text);
  if (!reference.empty() && parsing::is_iri_reference(reference) && !marks_a_gap(text))
    return iri(std::string(reference));
  std::string datatype(type_of_numeral(text));
  return Term{Term::Kind::Literal, std::move(text), std::move(datatype)};
}

std::optional<Term> term_in_result(std::string text) {
  if (text.starts_with('"')) return turtle_literal(text);
  if (text == "true" || text == "false") return boolean(text == "true");
  return term_in_cell(std::move(text));
}

bool fits_a_result(const std::string& text) {
  return !text.starts_with('"') || turtle_literal(text).has_value();
}

bool is_valid_iri(std::string_view text) { return parsing::is_iri_reference(text); }

bool looks_like_iri(std::string_view text) { return is_url(text) || is_url(inside_brackets(text)); }

bool is_number_with_comma(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const auto commas = std::ranges::count(text, ',');
  const std::size_t last_group = text.substr(0, text.find('.')).size() - text.rfind(',') - 1;
  return commas > 0 && (commas == 1 || last_group == 3) && is_digit(text.front()) &&
         is_digit(text.back()) && text.find_first_not_of("0123456789,.") == std::string_view::npos;
}

bool marks_a_gap(std::string_view text) {
  static constexpr auto kMarks = std::to_array<std::string_view>(
      {"-", "NA", "N/A", "n/a", "<NA>", "NaN", "NULL", "null", "None", "#N/A"});
  return std::ranges::count(kMarks, text) > 0 || (text.starts_with('#') && text.ends_with('!'));
}

bool is_formatted_number(std::string text) {
  if (text.size() > kLongestFormattedNumber) return false;
  if (text.ends_with('-')) text.pop_back();
  for (const std::string_view sign :
       {"(", ")", " ", "'", ",", "%", "$", "€", "£", "¥", "\u00A0", "\u202F", "\u2212"}) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;)
      text.erase(at, sign.size());
  }
  return !type_of_numeral(text).empty();
}

}  // namespace sparqal::api
