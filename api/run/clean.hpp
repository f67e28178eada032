// Dropping the scratch graphs of runs that could not clean up.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "api/run/open_store.hpp"

namespace sparqal::api {

/// A run whose graphs were left alone.
struct SparedRun {
  bool is_live = false;  ///< Otherwise it is of another machine, and may be live.
  double hours = 0;      ///< Since it began.
};

/// Tells `dropped` of each graph, and gives the other runs by their namespace. Those of other
/// machines count as ended once they are `older_than_hours`.
std::map<std::string, SparedRun> clean(const OpenStores& stores,
                                       std::optional<double> older_than_hours,
                                       const runtime::Watchdog& watchdog,
                                       const std::function<void(const std::string&)>& dropped);

}  // namespace sparqal::api
