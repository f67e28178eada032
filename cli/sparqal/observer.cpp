#include "cli/sparqal/observer.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "cli/output.hpp"

namespace sparqal::cli {

void Observer::take(const api::Event& event) {
  console_.show(event);
  if (!command_.report.empty()) report.add(event);
  if (const auto* request = std::get_if<api::RequestDone>(&event)) {
    if (command_.trace) trace(trace_line(*request));
    if (command_.stats) statistics.add(*request);
  }
  if (const auto* shown = std::get_if<api::Shown>(&event)) {
    if (command_.report.empty() || std::ranges::count(command_.plan.shown, shown->name) > 0)
      show(*shown);
  }
  if (const auto* left = std::get_if<api::LeftBehind>(&event)) show(*left);
}

void Observer::trace(const std::string& text) {
  console_.say(text);
  if (has_lost_its_reader(STDERR_FILENO) ||
      (prints_answer(command_) && has_lost_its_reader(STDOUT_FILENO)))
    throw api::RunError(api::RunError::Cause::Interrupted, "stopped, since the pipe was closed");
}

void Observer::show(const api::Shown& shown) {
  const api::Solutions rows{api::sorted(shown.rows, watchdog_)};
  const std::string when = shown.rounds.empty() ? fmt::format("after line {}", shown.place.line)
                                                : describe(shown.rounds);
  trace(fmt::format("{}, {}:\n{}", shown.name, when,
                    api::write_answer(rows, api::Format::Table, prefixes_, watchdog_).joined()));
}

void Observer::show(const api::LeftBehind& left) {
  if (command_.store.endpoint.empty()) {
    return console_.warn(
        "the embedded store ends with the run, so `--keep` leaves nothing\nhint: use `--show "
        "NAME`, or `--endpoint`");
  }
  if (left.graphs.empty()) return console_.say("no scratch graph has triples to keep");
  console_.say("kept these scratch graphs:");
  for (const auto& [name, graph] : left.graphs)
    console_.say(fmt::format("  {:<16} <{}>", name, graph));
  console_.say(fmt::format("to see one, ask the store: SELECT * {{ GRAPH <{}> {{ ?s ?p ?o }} }}",
                           left.graphs.begin()->second));
  console_.say("to drop them: sparqal --clean --endpoint URL");
}

}  // namespace sparqal::cli
