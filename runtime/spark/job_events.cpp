#include "runtime/spark/job_events.hpp"

#include <simdjson.h>

namespace sparqal::runtime::spark {
namespace {

using Json = simdjson::dom::element;

std::string text_at(Json object, const char* key) {
  std::string_view text;
  return object[key].get(text) == simdjson::SUCCESS ? std::string(text) : "";
}

template <class Number>
std::optional<Number> number_at(Json object, const char* key) {
  Number number{};
  return object[key].get(number) == simdjson::SUCCESS ? std::optional(number) : std::nullopt;
}

Rounds rounds_in(Json event) {
  Rounds rounds;
  simdjson::dom::array loops;
  if (event["rounds"].get(loops) != simdjson::SUCCESS) return rounds;
  for (const Json loop : loops) {
    const auto count = [&](const char* key) { return number_at<std::uint64_t>(loop, key); };
    rounds.push_back({{count("line").value_or(0), count("column").value_or(0)},
                      count("number").value_or(1),
                      count("total")});
  }
  return rounds;
}

RunError::Cause cause_of(std::uint64_t status) {
  switch (status) {
    case 1: return RunError::Cause::Input;
    case 2: return RunError::Cause::Usage;
    case 4: return RunError::Cause::RoundLimit;
    case 130: return RunError::Cause::Interrupted;
    default: return RunError::Cause::Refused;
  }
}

RunError failure_in(Json event) {
  RunError failure(cause_of(number_at<std::uint64_t>(event, "status").value_or(3)),
                   text_at(event, "message"), text_at(event, "hint"));
  failure.location = text_at(event, "place");
  failure.note = text_at(event, "note");
  return failure;
}

}  // namespace

void JobEvents::read_on(const Listener& listener) {
  while (const std::optional<std::string> line = file_.next_line()) {
    if (const std::optional<Event> event = take(*line)) listener(*event);
  }
}

std::optional<Event> JobEvents::take(const std::string& line) {
  simdjson::dom::parser parser;
  Json event;
  if (parser.parse(line).get(event) != simdjson::SUCCESS) return std::nullopt;
  const std::string kind = text_at(event, "event");
  if (kind == "rounds") return Progressed{rounds_ = rounds_in(event)};
  if (kind == "warning") return Warned{text_at(event, "message")};
  if (kind == "step") {
    return RequestDone{.kind = "step",
                       .rounds = rounds_,
                       .time = Seconds(number_at<double>(event, "seconds").value_or(0)),
                       .rows = number_at<std::uint64_t>(event, "rows"),
                       .name = text_at(event, "name")};
  }
  if (kind == "failed" && !failure_) failure_ = failure_in(event);
  return std::nullopt;
}

}  // namespace sparqal::runtime::spark
