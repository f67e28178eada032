#pragma once

#include <cstdint>
#include <random>
#include <utility>

namespace sparqal::reword {

/// Unlike the standard's distributions, it draws the same from a seed with every library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t count) { return engine_() % count; }
  bool toss() { return below(2) == 0; }

  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(items.size())];
  }

  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      if (const std::size_t other = below(left); other != left - 1)
        std::swap(items[left - 1], items[other]);
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace sparqal::reword
