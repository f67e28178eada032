// Hands each event of a run to whatever the flags ask to show it.
#pragma once

#include "api/report.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"
#include "cli/sparqal/timings.hpp"

namespace sparqal::cli {

class Observer {
 public:
  Observer(const RunCommand& command, Console& console, const runtime::Prefixes& prefixes,
           const runtime::Watchdog& watchdog)
      : report(prefixes, watchdog),
        command_(command),
        console_(console),
        prefixes_(prefixes),
        watchdog_(watchdog) {}

  void take(const runtime::Event& event);

  Statistics statistics;
  Report report;

 private:
  void show(const runtime::Shown& shown);
  void show(const runtime::LeftBehind& left);

  const RunCommand& command_;
  Console& console_;
  const runtime::Prefixes& prefixes_;
  const runtime::Watchdog& watchdog_;
};

}  // namespace sparqal::cli
