// What the runner reports while it works.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "runtime/patience.hpp"

namespace sparqal::runtime {

struct Round {
  Place loop;
  std::uint64_t number = 1;
  std::optional<std::uint64_t> total;
};

/// The loops that a step runs in, outermost first.
using Rounds = std::vector<Round>;

/// A round has begun, or a loop has ended.
struct Progressed {
  Rounds rounds;
};

struct RequestDone {
  Place place;
  std::string kind;  ///< "update", "fetch", "test" or "result"
  Rounds rounds;
  Seconds time{};
  std::optional<std::size_t> rows;
};

struct Warned {
  std::string message;
};

using Event = std::variant<Progressed, RequestDone, Warned>;
using Listener = std::function<void(const Event&)>;

}  // namespace sparqal::runtime
