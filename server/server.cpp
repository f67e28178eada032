#include "server/server.hpp"

#include "server/access.hpp"
#include "server/http/socket.hpp"
#include "server/playground.hpp"
#include "server/protocol.hpp"
#include "server/queue.hpp"

namespace sparqal::server {
namespace {

/// Only a server has scratch graphs that would outlive a run's process.
constexpr api::Seconds kTimeToDropGraphs{120};

void need_method(const Request& request, std::string_view allowed) {
  const std::string method = request.method == "HEAD" ? "GET" : request.method;
  if (std::ranges::count(split(allowed, ','), method) > 0) return;
  throw Refusal(405, "this path takes only " + std::string(allowed), "",
                {{"Allow", std::string(allowed)}});
}

void route(Exchange& exchange, const Service& service, Queue& queue) {
  const Request& request = exchange.request;
  const std::string& path = request.path;
  if (path == "/sparql") {
    if (request.method == "OPTIONS") return exchange.answer(reply_to_preflight(request));
    need_method(request, "GET, POST");
    queue.add(exchange, query_operation(request, service));
  } else if (path == "/" || path == "/playground/setup") {
    need_method(request, "GET");
    exchange.answer(path == "/" ? playground_page() : playground_setup(service));
  } else if (path == "/playground/compile" || path == "/playground/run") {
    need_method(request, "POST");
    const auto work = path.ends_with("run") ? playground_run : playground_compile;
    queue.add(exchange, [&request, &service, work](const api::Watchdog& watchdog) {
      return work(request, service, watchdog);
    });
  } else {
    throw Refusal(404, "there is nothing at this path", "the endpoint is at `/sparql`");
  }
}

/// The data, which all runs share, and an equal part of what is left.
std::uint64_t default_memory_of_run(std::size_t most_runs) {
  const std::uint64_t shared = api::resident_bytes();
  return shared + (std::max(api::default_memory_limit(), shared) - shared) / most_runs;
}

/// It finds any fault in the flags. Also, the parser learns as it goes, and each run then inherits
/// what it has learnt.
void compile_a_sample(const Service& service) {
  api::PlanSettings settings = service.plan_settings(service.workspace);
  const Source sample("sample", "IMPORT graph; IMPORT rdf; ASK {}");
  const api::Program program(sample, "-", settings, service.workspace.settings(), nullptr);
}

}  // namespace

void serve(const Settings& settings, const api::Watchdog& watchdog, const api::Listener& listener,
           const std::function<void(const std::string& url)>& on_ready) {
  const Access access(settings);
  ListeningSocket socket = listen_at(settings.address, settings.port);

  api::StoreSettings store = settings.store;
  store.memory = store.memory.value_or(api::default_memory_limit());
  api::Workspace workspace(store, watchdog, listener);
  workspace.build_indexes(watchdog);
  const Service service{settings, workspace, listener, socket.url};
  compile_a_sample(service);
  const std::uint64_t memory =
      settings.store.memory.value_or(default_memory_of_run(settings.most_runs));
  workspace.limit_memory(memory);

  const bool writes_to_server = !store.endpoint.empty();
  Queue queue(settings.most_runs,
              {settings.time, memory, writes_to_server ? kTimeToDropGraphs : api::Seconds{}});
  Daemon daemon(
      std::move(socket.descriptor), settings.largest_request,
      {.admit = [&](Exchange& exchange) { access.check(exchange.request, exchange.headers); },
       .take = [&](Exchange& exchange) { route(exchange, service, queue); }});
  on_ready(service.url);
  while (watchdog.allows_more()) queue.advance(daemon);
  queue.close();
  while (!queue.is_empty()) queue.advance(daemon);
}

}  // namespace sparqal::server
