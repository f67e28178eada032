// What the runner reports while it works.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "runtime/limits/watchdog.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

struct Round {
  Place loop;
  std::uint64_t number = 1;
  std::optional<std::uint64_t> total;
};

/// The loops that a step runs in, outermost first.
using Rounds = std::vector<Round>;

/// "loop on line 7, round 3 of 10", for each loop.
std::string describe(const Rounds& rounds);

/// Tells the error where in the source, and in which rounds, it came.
void locate(RunError& error, const std::string& source, const Place& place, const Rounds& rounds);

/// A data file is being read.
struct Loading {
  std::string path;
  std::uint64_t bytes = 0;
  std::uint64_t size = 0;  ///< 0 if it is not known.
  std::uint64_t triples = 0;

  /// "42%, 1,200,000 triples"
  [[nodiscard]] std::string extent() const;
};

/// The data is loaded, a round has begun, or a loop has ended.
struct Progressed {
  Rounds rounds;
};

struct RequestDone {
  Place place;
  std::string kind;  ///< "update", "fetch", "remote", "count", "whole", "upload", "test", "result"
  Rounds rounds;
  Seconds time{};
  std::optional<std::size_t> rows;
  std::string name;  ///< Of the variable that has those rows, if any.
  std::optional<std::size_t> triples_written;
  std::size_t plan_line = 0;  ///< That of the step's directive.
};

struct Warned {
  std::string message;
};

/// The rows of a variable that the plan shows.
struct Shown {
  std::string name;
  Place place;
  Rounds rounds;
  SharedRows rows;
};

/// What `keep_scratch` left in the store: each variable's name and graph.
struct LeftBehind {
  std::map<std::string, std::string> graphs;
};

using Event = std::variant<Loading, Progressed, RequestDone, Warned, Shown, LeftBehind>;

/// With several jobs, warnings come from several threads.
using Listener = std::function<void(const Event&)>;

}  // namespace sparqal::runtime
