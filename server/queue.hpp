// A few runs at a time, and a few more that wait their turn.
#pragma once

#include <list>

#include "server/worker.hpp"

namespace sparqal::server {

class Queue {
 public:
  Queue(std::size_t most_runs, Allowance allowance)
      : most_runs_(most_runs), allowance_(allowance) {}

  /// Throws a `Refusal` if too many wait.
  void add(Exchange& exchange, Work work);

  /// Waits until the daemon or a worker has news, or a little while, and acts on it.
  void advance(Daemon& daemon);

  /// Stops all runs, and refuses all requests from now on.
  void close();
  [[nodiscard]] bool is_empty() const { return workers_.empty() && waiting_.empty(); }

 private:
  struct Waiting {
    Exchange* exchange;
    Work work;
    api::Clock::time_point since = api::Clock::now();
  };

  /// Gives whether it waits no longer.
  bool serve(const Waiting& waiting);
  [[nodiscard]] Refusal busy() const;

  std::size_t most_runs_;
  Allowance allowance_;
  bool is_closed_ = false;
  std::list<Waiting> waiting_;
  std::list<Worker> workers_;
};

}  // namespace sparqal::server
