// QLever has no header to be known by, so this dialect serves each server that is not recognised.
// It holds decimals as doubles, and prints them as such: `"1e-05"^^xsd:decimal`.

#include <charconv>

#include "runtime/formats/terms.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

/// `-1.5e-03` becomes `-0.0015`. Empty if the text is no number with an exponent.
std::string without_exponent(std::string_view text) {
  constexpr int kLargestExponent = 400;
  const std::size_t e = text.find('e');
  if (e == std::string_view::npos) return "";
  const std::string_view power = text.substr(text.substr(e).starts_with("e+") ? e + 2 : e + 1);
  int exponent = 0;
  const auto [end, error] = std::from_chars(power.data(), power.data() + power.size(), exponent);
  if (error != std::errc() || end != power.data() + power.size() || exponent < -kLargestExponent ||
      exponent > kLargestExponent)
    return "";

  const std::string sign(text.starts_with('-') ? "-" : "");
  std::string digits(text.substr(sign.size(), e - sign.size()));
  const std::size_t whole = std::min(digits.find('.'), digits.size());
  digits.erase(whole, 1);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return "";
  const int places = static_cast<int>(whole) + exponent;
  if (places <= 0)
    return sign + "0." + std::string(static_cast<std::size_t>(-places), '0') + digits;
  const auto point = static_cast<std::size_t>(places);
  digits.resize(std::max(digits.size(), point + 1), '0');
  return sign + digits.insert(point, ".");
}

void correct_decimal(Cell& cell, std::string& spelling) {
  if (cell.xsd_type() != "decimal") return;
  if (const auto special = special_double(cell.text)) {
    cell.text = *special;
    cell.datatype = "http://www.w3.org/2001/XMLSchema#double";
  } else if (spelling = without_exponent(cell.text); !spelling.empty()) {
    cell.text = spelling;
  }
}

class Qlever final : public Dialect {
 public:
  void correct(Answer& answer) const override {
    auto* solutions = std::get_if<Solutions>(&answer);
    if (solutions == nullptr) return;
    std::vector<std::string> spellings(solutions->rows->columns().size());
    solutions->rows = edited(solutions->rows, [spellings](std::span<Cell> row) mutable {
      for (std::size_t i = 0; i < row.size(); ++i) correct_decimal(row[i], spellings[i]);
    });
  }
};

}  // namespace

std::unique_ptr<Dialect> qlever_dialect() { return std::make_unique<Qlever>(); }

}  // namespace sparqal::runtime
