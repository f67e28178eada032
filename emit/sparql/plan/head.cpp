#include "emit/sparql/plan/head.hpp"

#include "emit/sparql/plan/directives.hpp"

namespace sparqal::emit {
namespace {

std::string listing(const char* name, Words words) {
  words.insert(words.begin(), name);
  return directive(words);
}

}  // namespace

std::string head_of(const PlanText& plan, const Source& source, const Target& target,
                    const Settings& settings) {
  const Names& features = plan.features;
  std::string head = directive({"sparqal-plan", "1"});
  head += directive({"source", source.name()});
  head += directive({"target", std::string(target.name)});
  if (!features.empty()) head += listing("features", {features.begin(), features.end()});
  for (const auto& [name, value] : settings) head += directive({"setting", name, value});
  if (const Words prefixes = plan.printer.scratch_prefixes(); !prefixes.empty())
    head += listing("scratch", prefixes);
  head += plan.printer.declarations();

  const Words for_the_runner{"branch", "loop", "may-fail", "refuse", "remote", "swap", "tables"};
  const bool needs_runner = std::ranges::any_of(
      for_the_runner, [&](const std::string& name) { return features.contains(name); });
  if (needs_runner || features.contains("sorting")) {
    head += "\n" + directive({"skip"});
    head += needs_runner ? "# Posted whole, this plan would run each step once."
                         : "# On a server, the `sort:` calls would have no value.";
    head += " So it fails here instead.\n";
    head += "LOAD <urn:sparqal:run-this-plan-with-sparqal> ;\n";
    head += target.failing_update.empty() ? "" : std::string(target.failing_update) + " ;\n";
  }
  return head;
}

}  // namespace sparqal::emit
