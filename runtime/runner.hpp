// Runs a plan: sends, repeats, tests, stops and cleans up.
#pragma once

#include "runtime/events.hpp"
#include "runtime/fetch/fetcher.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/questions/needs.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

/// The last word on a run that has its answer: it throws if the run must fail. It gets each graph
/// that is about to be kept, with the scratch graph that has the new triples.
using Approver = std::function<void(const std::map<std::string, std::string>& ready_graphs)>;

struct RunOptions {
  std::string scratch_namespace;
  std::uint64_t max_rounds = 100'000;
  bool keep_scratch = false;
  bool may_overwrite = false;
  Batching batching;
  Needs needs;
  bool escapes_text = false;  ///< Requests to a server are in ASCII.
  Approver approve;
};

/// `data` is the store that a plan's remote queries go to. All else goes to `home`.
struct Stores {
  Store& home;
  Store& data;
};

/// Takes the answer. It is part of the run, which may still fail afterwards, so it prints nothing.
using Receiver = std::function<void(const Answer&)>;

/// Hands the whole answer, if the plan has one, to `receiver`, or throws a `RunError`, which is
/// an `Unfit` if the store lacks what the plan needs. It cleans up either way, and also before it
/// passes on what a callback throws.
void run(const Plan& plan, Stores stores, const RunOptions& options, const Watchdog& watchdog,
         const Listener& listener, const Receiver& receiver);

}  // namespace sparqal::runtime
