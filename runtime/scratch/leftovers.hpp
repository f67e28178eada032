// The scratch graphs of runs that could not clean up.
#pragma once

#include <string>
#include <vector>

#include "runtime/scratch/run_id.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

struct Leftover {
  std::string graph;
  RunId run;
};

/// Every graph in the store that lies in the namespace of a run, live or not.
std::vector<Leftover> find_leftovers(Store& store, const Watchdog& watchdog);

void drop_leftover(const Leftover& leftover, Store& store, const Watchdog& watchdog);

}  // namespace sparqal::runtime
