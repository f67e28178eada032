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
  const std::string line =
      request.kind == "step" ? "" : fmt::format("line {:<4} ", request.place.line);
  return fmt::format(
      "{}{:<10} {:<6} {:>9.1f} ms{}", line, round, request.kind, milliseconds(request.time),
      request.rows ? fmt::format(" {:>8} {}{}", *request.rows, *request.rows == 1 ? "row " : "rows",
                                 request.name.empty() ? "" : " in " + request.name)
                   : "");
}

void Statistics::Sum::add(const api::RequestDone& request) {
  ++requests;
  time += request.time;
  if (request.rows) rows = rows.value_or(0) + *request.rows;
}

void Statistics::add(const api::RequestDone& request) {
  by_line_[request.place.line].add(request);
  by_table_[request.name].add(request);
  if (request.triples_written)
    triples_written_ = triples_written_.value_or(0) + *request.triples_written;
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

std::string Statistics::table_of_steps() const {
  api::Seconds total{};
  for (const auto& entry : by_table_) total += entry.second.time;
  std::string text = "steps    time (ms)  share       rows  table";
  for (const auto& [name, sum] : by_table_) {
    text += fmt::format("\n{:>5} {:>12.1f} {:>5.0f}% {:>10}  {}", sum.requests,
                        milliseconds(sum.time), total.count() > 0 ? 100 * (sum.time / total) : 0,
                        sum.rows ? std::to_string(*sum.rows) : "-", name);
  }
  return text;
}

}  // namespace sparqal::cli
