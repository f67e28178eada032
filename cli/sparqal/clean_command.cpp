#include <fmt/core.h>

#include <ctime>

#include "api/failure.hpp"
#include "api/files.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"
#include "runtime/scratch/leftovers.hpp"

namespace sparqal::cli {

void clean(const RunCommand& command) {
  if (command.store.endpoint.empty() || !command.input.empty()) {
    refuse_usage("`--clean` takes an `--endpoint`, and no source or plan");
  }
  Console console;
  const runtime::Watchdog watchdog = console.watchdog(command.timeout);
  const auto store = open_store(command.store, watchdog,
                                [&](const runtime::Event& event) { console.show(event); });

  std::map<std::string, std::string> spared;
  for (const runtime::Leftover& leftover : runtime::find_leftovers(*store, watchdog)) {
    using State = runtime::RunId::State;
    const State state = leftover.run.state();
    const double hours =
        std::difftime(std::time(nullptr), static_cast<std::time_t>(leftover.run.started)) / 3600;
    if (state == State::Ended || (state == State::Elsewhere && command.older_than_hours &&
                                  hours >= *command.older_than_hours)) {
      runtime::drop_leftover(leftover, *store, watchdog);
      write_output("", fmt::format("dropped <{}>\n", leftover.graph));
    } else {
      spared[leftover.run.scratch_namespace()] =
          state == State::Live
              ? "it is running"
              : fmt::format("it began {:.1f} hours ago on another machine; see `--older-than`",
                            hours);
    }
  }
  for (const auto& [run, reason] : spared)
    console.say(fmt::format("kept the run <{}>: {}", run, reason));
}

}  // namespace sparqal::cli
