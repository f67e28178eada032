#include "cli/sparqal/observer.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sparqal::cli {

void Observer::take(const api::Event& event) {
  console_.show(event);
  if (!command_.report.empty()) report.add(event);
  if (const auto* request = std::get_if<api::RequestDone>(&event)) {
    if (command_.trace) console_.say(trace_line(*request));
    if (command_.stats) statistics.add(*request);
  }
  if (const auto* shown = std::get_if<api::Shown>(&event)) {
    if (command_.report.empty() || std::ranges::count(command_.plan.shown, shown->name) > 0)
      show(*shown);
  }
  if (const auto* left = std::get_if<api::LeftBehind>(&event)) show(*left);
}

void Observer::show(const api::Shown& shown) {
  const api::Solutions rows{api::sorted(shown.rows, watchdog_)};
  const std::string when = shown.rounds.empty() ? fmt::format("after line {}", shown.place.line)
                                                : describe(shown.rounds);
  console_.say(
      fmt::format("{}, {}:\n{}", shown.name, when,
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
