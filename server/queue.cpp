#include "server/queue.hpp"

#include <fmt/core.h>
#include <poll.h>

#include "server/http/socket.hpp"

namespace sparqal::server {
namespace {

constexpr std::size_t kMostWaiting = 32;
/// Between two looks at the clients and the allowances.
constexpr int kBusyMilliseconds = 25;
constexpr int kIdleMilliseconds = 250;

Refusal closing() { return {503, "the server is stopping"}; }

}  // namespace

void Queue::add(Exchange& exchange, Work work) {
  if (is_closed_) throw closing();
  if (workers_.size() + waiting_.size() >= most_runs_ + kMostWaiting) throw busy();
  waiting_.push_back({&exchange, std::move(work)});
}

void Queue::advance(Daemon& daemon) {
  std::vector<pollfd> news{{daemon.descriptor(), POLLIN}};
  for (const Worker& worker : workers_) news.push_back({worker.descriptor(), POLLIN});
  poll(news.data(), news.size(),
       daemon.patience(is_empty() ? kIdleMilliseconds : kBusyMilliseconds));
  daemon.run();
  workers_.remove_if([](Worker& worker) { return !worker.goes_on(); });
  waiting_.remove_if([&](const Waiting& waiting) { return serve(waiting); });
  // This sends the replies. It may take in a client's next request too, which no poll would tell.
  daemon.run();
  waiting_.remove_if([&](const Waiting& waiting) { return serve(waiting); });
}

bool Queue::serve(const Waiting& waiting) {
  try {
    if (is_closed_) throw closing();
    if (has_hung_up(waiting.exchange->socket()) ||
        api::Clock::now() - waiting.since > allowance_.time)
      throw busy();
    if (workers_.size() >= most_runs_) return false;
    workers_.emplace_back(*waiting.exchange, waiting.work, allowance_);
  } catch (const Refusal& refusal) {
    waiting.exchange->answer(refusal.reply());
  }
  return true;
}

void Queue::close() {
  is_closed_ = true;
  for (Worker& worker : workers_) worker.stop(closing());
}

Refusal Queue::busy() const {
  return {503,
          fmt::format("the server is busy: it takes {} run{} at a time, and lets {} wait",
                      most_runs_, most_runs_ == 1 ? "" : "s", kMostWaiting),
          "try again later; `--max-runs` sets the number",
          {{"Retry-After", "1"}}};
}

}  // namespace sparqal::server
