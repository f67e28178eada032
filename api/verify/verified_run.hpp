// `--verify`: the answer once more, from the embedded store and a copy of the data.
#pragma once

#include <string>
#include <vector>

#include "api/run/program.hpp"

namespace sparqal::api {

/// What is known of an answer that was not found to be wrong.
struct Verdict {
  bool is_complete = false;  ///< All of the answer was checked.
  std::string summary;
  std::vector<std::string> notes;
};

/// As `Program::run`, for a source and a server. If the answers differ, the run fails, and keeps no
/// graph. `flags` give the embedded store its threads and memory.
Verdict run_verified(Program& program, const OpenStores& stores, const StoreSettings& flags,
                     RunSettings settings, const runtime::Watchdog& watchdog,
                     const runtime::Listener& listener, const runtime::Receiver& receiver);

}  // namespace sparqal::api
