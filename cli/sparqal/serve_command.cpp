#include <fmt/core.h>

#include "cli/output.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"

namespace sparqal::cli {

void serve(const RunCommand& command) {
  server::Settings settings = command.server;
  settings.store = command.store;
  settings.plan = command.plan;
  settings.run = command.run;
  settings.raw_csv = command.raw_csv;
  if (command.timeout) settings.time = api::Seconds(*command.timeout);

  Console console;
  server::serve(
      settings, console.watchdog(std::nullopt),
      [&](const api::Event& event) { console.show(event); },
      [&](const std::string& url) {
        console.end_progress();
        write_output("", url + "/sparql\n");
        console.say(fmt::format("the playground is at {}/; Ctrl-C stops the server", url));
      });
}

}  // namespace sparqal::cli
