// Runs a plan: sends, repeats, tests, stops and cleans up.
#pragma once

#include <cstdint>
#include <string>

#include "runtime/events.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/store.hpp"

namespace sparqal::runtime {

struct RunOptions {
  std::string scratch_namespace;
  std::uint64_t max_rounds = 100'000;
  bool keep_scratch = false;
};

/// Gives the whole answer, or throws a `RunError`. Either way it cleans up first.
Answer run(const Plan& plan, Store& store, const RunOptions& options, const Patience& patience,
           const Listener& listener);

}  // namespace sparqal::runtime
