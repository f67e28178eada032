// Fast appending of text in which a few characters need an escape.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace sparqal::runtime {

class ByteSet {
 public:
  /// The bytes listed, and all below `first_plain`.
  constexpr explicit ByteSet(std::string_view listed, unsigned char first_plain = 0) {
    std::fill_n(has_.begin(), first_plain, true);
    for (const char c : listed) has_[static_cast<unsigned char>(c)] = true;
  }

  [[nodiscard]] constexpr bool has(char c) const { return has_[static_cast<unsigned char>(c)]; }

  [[nodiscard]] bool occurs_in(std::string_view text) const {
    // Without a branch for each byte, since most texts have none.
    unsigned found = 0;
#pragma GCC unroll 4
    for (const char c : text) found |= static_cast<unsigned>(has(c));
    return found != 0;
  }
  [[nodiscard]] bool covers(std::string_view text) const {
    return std::ranges::all_of(text, [&](char c) { return has(c); });
  }

 private:
  std::array<bool, 256> has_{};
};

/// Appends the text, but leaves each of the `special` bytes to `escape(out, byte)`.
template <class Escape>
void append_escaped(std::string& out, std::string_view text, const ByteSet& special,
                    Escape escape) {
  if (!special.occurs_in(text)) {
    out += text;
    return;
  }
  for (const char c : text) {
    if (special.has(c)) escape(out, c);
    else out += c;
  }
}

}  // namespace sparqal::runtime
