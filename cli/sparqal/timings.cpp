#include "cli/sparqal/timings.hpp"

#include <fmt/format.h>

namespace sparqal::cli {
namespace {

double milliseconds(api::Seconds time) { return 1000 * time.count(); }

}  // namespace

std::string trace_line(const api::RequestDone& request) {
  std::vector<std::uint64_t> numbers;
  for (const api::Round& round : request.rounds) numbers.push_back(round.number);
  const std::string round = numbers.empty() ? "" : fmt::format("round {}", fmt::join(numbers, "."));
  return fmt::format(
      "line {:<4} {:<10} {:<6} {:>9.1f} ms{}", request.place.line, round, request.kind,
      milliseconds(request.time),
      request.rows ? fmt::format(" {:>8} {}{}", *request.rows, *request.rows == 1 ? "row " : "rows",
                                 request.name.empty() ? "" : " in " + request.name)
                   : "");
}

void Statistics::add(const api::RequestDone& request) {
  Sum& sum = by_line_[request.place.line];
  ++sum.requests;
  sum.time += request.time;
  if (request.triples_written)
    triples_written_ = triples_written_.value_or(0) + *request.triples_written;
  if (request.rows) sum.rows = sum.rows.value_or(0) + *request.rows;
}

std::string Statistics::table() const {
  api::Seconds total{};
  for (const auto& entry : by_line_) total += entry.second.time;
  std::string text = " line  requests    time (ms)  share       rows";
  for (const auto& [line, sum] : by_line_) {
    text += fmt::format("\n{:>5} {:>9} {:>12.1f} {:>5.0f}% {:>10}", line, sum.requests,
                        milliseconds(sum.time), 100 * (sum.time / total),
                        sum.rows ? std::to_string(*sum.rows) : "-");
  }
  if (triples_written_) text += fmt::format("\n{} triples written", *triples_written_);
  return text;
}

}  // namespace sparqal::cli
