#include <fmt/core.h>

#include "api/failure.hpp"
#include "api/run/clean.hpp"
#include "cli/output.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"

namespace sparqal::cli {

void clean(const RunCommand& command) {
  if (command.store.endpoint.empty() || command.source.is_given()) {
    api::refuse_usage("`--clean` takes an `--endpoint`, and no source or plan");
  }
  Console console;
  const api::Watchdog watchdog = console.watchdog(command.timeout);
  const api::OpenStores stores = api::open_stores(
      command.store, watchdog, [&](const api::Event& event) { console.show(event); });
  const auto dropped = [](const std::string& graph) {
    write_output("", fmt::format("dropped <{}>\n", graph));
  };
  for (const auto& [name, run] : api::clean(stores, command.older_than_hours, watchdog, dropped)) {
    const std::string reason =
        run.is_live
            ? "it is running"
            : fmt::format("it began {:.1f} hours ago on another machine; see `--older-than`",
                          run.hours);
    console.say(fmt::format("kept the run <{}>: {}", name, reason));
  }
}

}  // namespace sparqal::cli
