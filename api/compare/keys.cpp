#include "api/compare/keys.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>
#include <set>

namespace sparqal::api {
namespace {

using runtime::Cell;

constexpr long double kRelativeError = 1e-9L;
constexpr long double kRelativeErrorOfFloats = 1e-6L;
/// Some stores keep 15 places of a decimal, and a loop adds up what they lose.
constexpr long double kAbsoluteError = 1e-12L;

Key key_of_text(std::string_view text) { return std::hash<std::string_view>()(text); }

Key key_of_term(const Cell& cell) {
  const auto kind = static_cast<Key>(cell.kind);
  if (cell.kind == Cell::Kind::Blank) return kind;
  Key key = combined(combined(kind, key_of_text(cell.text)), key_of_text(cell.datatype));
  for (const unsigned char c : cell.language) key = combined(key, std::tolower(c));
  return key;
}

bool has_integer_type(const Cell& cell) {
  static const std::set<std::string_view> kTypes{"integer",
                                                 "long",
                                                 "int",
                                                 "short",
                                                 "byte",
                                                 "unsignedLong",
                                                 "unsignedInt",
                                                 "unsignedShort",
                                                 "unsignedByte",
                                                 "positiveInteger",
                                                 "negativeInteger",
                                                 "nonPositiveInteger",
                                                 "nonNegativeInteger"};
  return kTypes.contains(cell.xsd_type());
}

bool has_inexact_type(const Cell& cell) {
  const std::string_view type = cell.xsd_type();
  return type == "decimal" || type == "double" || type == "float";
}

/// Nothing for NaN, which has no place among the numbers.
std::optional<long double> read_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  long double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || std::isnan(value))
    return std::nullopt;
  return value;
}

/// The one spelling of a boolean or a time, or nothing for any other term.
std::optional<std::string> plain_spelling(const Cell& cell) {
  const std::string_view type = cell.xsd_type();
  std::string text(cell.text);
  if (type == "boolean") return text == "1" ? "true" : text == "0" ? "false" : text;
  if (type != "dateTime" && type != "date" && type != "time") return std::nullopt;
  if (text.ends_with("+00:00") || text.ends_with("-00:00")) text.replace(text.size() - 6, 6, "Z");
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", point + 1), text.size());
    const std::size_t last = text.find_last_not_of('0', end - 1);
    const std::size_t cut = last == point ? point : last + 1;
    text.erase(cut, end - cut);
  }
  return text;
}

struct Number {
  bool is_numeral = false;
  long double value = 0;
  /// Of an integer, which may have more than `value` holds. Empty for any other number.
  std::string digits;
  bool is_float = false;
  Key term = 0;

  [[nodiscard]] auto rank() const { return std::tie(is_numeral, value, digits); }
};

std::optional<Number> number_in(const Cell& cell, bool reads_numerals) {
  const bool is_numeral = reads_numerals && cell.kind == Cell::Kind::Literal &&
                          cell.datatype.empty() && cell.language.empty();
  if (!is_numeral && !has_integer_type(cell) && !has_inexact_type(cell)) return std::nullopt;
  const std::optional<long double> value = read_number(cell.text);
  if (!value) return std::nullopt;
  Number number{is_numeral, *value, "", cell.xsd_type() == "float", key_of_term(cell)};
  if (is_numeral && cell.text.find_first_not_of("-0123456789") == std::string_view::npos) {
    number.digits = cell.text;
  } else if (has_integer_type(cell)) {
    number.digits = *value == 0 ? "0" : cell.text.substr(cell.text.find_first_not_of("+-0"));
    if (*value < 0) number.digits.insert(0, 1, '-');
  }
  return number;
}

bool are_close(const Number& less, const Number& more) {
  if (less.is_numeral != more.is_numeral) return false;
  if (std::isinf(less.value) || std::isinf(more.value)) return less.value == more.value;
  const long double share =
      less.is_float || more.is_float ? kRelativeErrorOfFloats : kRelativeError;
  return more.value - less.value <= std::max(kAbsoluteError, share * std::abs(more.value));
}

}  // namespace

Key combined(Key first, Key second) {
  constexpr Key kOdd = 0x9E3779B97F4A7C15;
  Key key = (first + 1) * kOdd;
  key = ((key ^ key >> 32U) + second) * kOdd;
  return key ^ key >> 29U;
}

bool is_inexact(const Cell& cell) { return has_inexact_type(cell) && is_number(cell); }
bool is_number(const Cell& cell) { return number_in(cell, false).has_value(); }

Keys::Keys(const std::vector<runtime::SharedTable>& tables, bool reads_numerals,
           const runtime::Watchdog& watchdog) {
  std::vector<Number> numbers;
  for (const runtime::SharedTable& table : tables) {
    table->for_each(watchdog, [&](runtime::Row row) {
      for (const Cell& cell : row) {
        if (std::optional<Number> number = number_in(cell, reads_numerals)) {
          if (values_.emplace(number->term, 0).second) numbers.push_back(std::move(*number));
        } else if (const std::optional<std::string> text = plain_spelling(cell)) {
          values_[key_of_term(cell)] = key_of_term({cell.kind, *text, cell.datatype});
        }
      }
    });
  }

  // Rounding to a fixed number of digits would part two neighbours on either side of a step. So a
  // value is a run of close numbers, with at most one integer among them.
  std::ranges::sort(numbers, {}, &Number::rank);
  Key value = 0;
  std::string_view integer;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const Number& number = numbers[i];
    const bool is_other = !number.digits.empty() && !integer.empty() && number.digits != integer;
    if (i == 0 || is_other || !are_close(numbers[i - 1], number)) {
      value = number.term;
      integer = {};
    }
    if (!number.digits.empty()) integer = number.digits;
    values_[number.term] = value;
  }
}

Key Keys::of(const Cell& cell) const {
  const Key term = key_of_term(cell);
  const auto value = values_.find(term);
  return value == values_.end() ? term : value->second;
}

Key Keys::of(runtime::Row row) const {
  Key key = 0;
  for (const Cell& cell : row) key = combined(key, of(cell));
  return key;
}

}  // namespace sparqal::api
