#include "runtime/limits/sizes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace sparqal::runtime {
namespace {

constexpr std::string_view kUnitLetters = "KMGT";
constexpr double kUnitStep = 1024;
constexpr double kLargestSize = 0x1p62;

/// The bytes in one of a unit, or 0.
double bytes_in(std::string unit) {
  std::ranges::transform(unit, unit.begin(), [](unsigned char c) { return std::toupper(c); });
  if (unit.empty() || unit == "B") return 1;
  const std::string ending = unit.substr(1);
  if (!ending.empty() && ending != "B" && ending != "IB") return 0;
  double bytes = 1;
  for (const char letter : kUnitLetters) {
    bytes *= kUnitStep;
    if (letter == unit[0]) return bytes;
  }
  return 0;
}

}  // namespace

std::optional<std::uint64_t> read_size(std::string_view text) {
  double number = 0;
  const char* const end = text.data() + text.size();
  const char* unit = std::from_chars(text.data(), end, number, std::chars_format::fixed).ptr;
  if (unit != end && *unit == ' ') ++unit;
  const double bytes = number * bytes_in({unit, end});
  if (bytes >= 1 && bytes <= kLargestSize) return static_cast<std::uint64_t>(bytes);
  return std::nullopt;
}

std::string size_text(std::uint64_t bytes) {
  auto number = static_cast<double>(bytes);
  std::string unit = bytes == 1 ? "byte" : "bytes";
  for (const char letter : kUnitLetters) {
    if (number < kUnitStep) break;
    number /= kUnitStep;
    unit = fmt::format("{}iB", letter);
  }
  return fmt::format("{:.4g} {}", number, unit);
}

}  // namespace sparqal::runtime
