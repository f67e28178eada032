#include "api/run/clean.hpp"

#include <ctime>

#include "runtime/scratch/leftovers.hpp"

namespace sparqal::api {

std::map<std::string, SparedRun> clean(const OpenStores& stores,
                                       std::optional<double> older_than_hours,
                                       const runtime::Watchdog& watchdog,
                                       const std::function<void(const std::string&)>& dropped) {
  using State = runtime::RunId::State;
  std::map<std::string, SparedRun> spared;
  for (const runtime::Leftover& leftover : runtime::find_leftovers(*stores.data, watchdog)) {
    const State state = leftover.run.state();
    const double hours =
        std::difftime(std::time(nullptr), static_cast<std::time_t>(leftover.run.started)) / 3600;
    if (state == State::Ended ||
        (state == State::Elsewhere && older_than_hours && hours >= *older_than_hours)) {
      runtime::drop_leftover(leftover, *stores.data, watchdog);
      dropped(leftover.graph);
    } else {
      spared[leftover.run.scratch_namespace()] = {state == State::Live, hours};
    }
  }
  return spared;
}

}  // namespace sparqal::api
