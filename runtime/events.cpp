#include "runtime/events.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sparqal::runtime {

std::string describe(const Rounds& rounds) {
  std::string text;
  for (const Round& round : rounds) {
    text += fmt::format("{}loop on line {}, round {}", text.empty() ? "" : "; ", round.loop.line,
                        round.number);
    if (round.total) text += fmt::format(" of {}", *round.total);
  }
  return text;
}

void locate(RunError& error, const std::string& source, const Place& place, const Rounds& rounds) {
  error.location = fmt::format("{}:{}:{}", source, place.line, place.column);
  if (!place.imported.empty()) {
    error.note += fmt::format("{}at {}, which that line calls", error.note.empty() ? "" : ", ",
                              place.imported);
  }
  for (auto round = rounds.rbegin(); round != rounds.rend(); ++round) {
    error.note += fmt::format("{}in round {} of the loop on line {}",
                              error.note.empty() ? "" : ", ", round->number, round->loop.line);
  }
}

std::string Loading::extent() const {
  std::string count = std::to_string(triples);
  for (std::size_t end = count.size(); end > 3; end -= 3) count.insert(end - 3, 1, ',');
  count += triples == 1 ? " triple" : " triples";
  return size == 0 ? count : fmt::format("{}%, {}", 100 * std::min(bytes, size) / size, count);
}

}  // namespace sparqal::runtime
