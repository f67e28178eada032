// Hands each event of a run to whatever the flags ask to show it.
#pragma once

#include "api/report/report.hpp"
#include "cli/sparqal/commands.hpp"
#include "cli/sparqal/console.hpp"
#include "cli/sparqal/timings.hpp"

namespace sparqal::cli {

class Observer {
 public:
  Observer(const RunCommand& command, Console& console, const api::PlanPrefixes& prefixes,
           const api::Watchdog& watchdog)
      : report(prefixes, watchdog),
        command_(command),
        console_(console),
        prefixes_(prefixes),
        watchdog_(watchdog) {}

  void take(const api::Event& event);

  Statistics statistics;
  api::Report report;

 private:
  /// Ends the run if nobody reads on, as after `| head`.
  void trace(const std::string& text);
  void show(const api::Shown& shown);
  void show(const api::LeftBehind& left);

  const RunCommand& command_;
  Console& console_;
  const api::PlanPrefixes& prefixes_;
  const api::Watchdog& watchdog_;
};

}  // namespace sparqal::cli
