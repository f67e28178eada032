// `--check-store`: how procedures fare on a server, and which target suits it.
#pragma once

#include <string>
#include <vector>

#include "api/compile/settings.hpp"
#include "api/run/open_store.hpp"

namespace sparqal::api {

struct Finding {
  enum class Outcome {
    Holds,
    Refused,  ///< By name, so no wrong answer comes of it.
    Skipped,  ///< It needs data, which cannot be written.
    Fails,    ///< The store gave an error, or lacks what is asked about.
    Wrong,    ///< Silently.
  };

  std::string name;
  std::string claim;
  Outcome outcome = Outcome::Holds;
  std::string detail;
};

struct Findings {
  std::vector<Finding> all;

  [[nodiscard]] std::size_t count(Finding::Outcome outcome) const;
  /// Of those that fail or are wrong.
  [[nodiscard]] std::size_t count_faults() const;
};

struct Trial {
  std::string target;
  Findings checks;
};

struct StoreReport {
  /// The target that a run chooses by itself.
  std::string recognised;
  /// What a run asks first.
  Findings questions;
  /// If not, the checks ran under `--strategy values`.
  bool can_write = true;
  /// The best comes first. There are several for a store that is not recognised, unless it is right
  /// as `standard`.
  std::vector<Trial> trials;
};

/// Writes only scratch graphs, and drops them whatever is thrown. A target in `flags` is the only
/// one that is tried.
StoreReport check_store(const OpenStores& stores, const PlanSettings& flags,
                        const runtime::Watchdog& watchdog, const runtime::Listener& listener);

}  // namespace sparqal::api
