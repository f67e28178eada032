#include "server/http/daemon.hpp"

#include <fmt/format.h>
#include <microhttpd.h>

#include <algorithm>

#include "api/failure.hpp"
#include "api/input/decode.hpp"
#include "api/run/open_store.hpp"

namespace sparqal::server {
namespace {

constexpr unsigned kMostConnections = 256;
constexpr unsigned kLongestSilenceSeconds = 60;
constexpr std::size_t kLargestHead = std::size_t{256} << 10U;
/// Most clients listen only when they have sent all. So up to this much is read, and dropped.
constexpr std::uint64_t kMostDropped = std::uint64_t{64} << 20U;

Fields values_of(MHD_Connection* connection, MHD_ValueKind kind) {
  Fields fields;
  const auto add = [](void* list, MHD_ValueKind /*kind*/, const char* name, std::size_t name_size,
                      const char* value, std::size_t value_size) {
    static_cast<Fields*>(list)->emplace_back(std::string_view(name, name_size),
                                             std::string_view(value, value_size));
    return MHD_YES;
  };
  MHD_get_connection_values_n(connection, kind, add, &fields);
  return fields;
}

std::string unescaped(std::string text) {
  std::ranges::replace(text, '+', ' ');
  text.resize(MHD_http_unescape(text.data()));
  return text;
}

void read_form(Request& request) {
  if (request.body.find('\0') != std::string::npos) throw Refusal(400, "the form has a null byte");
  for (const std::string& field : split(std::exchange(request.body, ""), '&')) {
    const std::size_t equals = field.find('=');
    request.parameters.emplace_back(
        unescaped(field.substr(0, equals)),
        equals == std::string::npos ? "" : unescaped(field.substr(equals + 1)));
  }
}

}  // namespace

int Exchange::socket() const {
  return MHD_get_connection_info(connection_, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

void Exchange::answer(const Reply& reply) {
  std::string body = fmt::to_string(fmt::join(reply.body, ""));
  send(reply, MHD_create_response_from_buffer(body.size(), body.data(), MHD_RESPMEM_MUST_COPY));
}

void Exchange::answer(const Reply& head, Descriptor file, std::uint64_t offset) {
  const auto size = static_cast<std::uint64_t>(lseek(file.get(), 0, SEEK_END));
  send(head, MHD_create_response_from_fd_at_offset64(size - offset, file.release(), offset));
}

void Exchange::send(const Reply& head, MHD_Response* response) {
  headers.insert(headers.end(), head.headers.begin(), head.headers.end());
  for (const auto& [name, value] : headers)
    MHD_add_response_header(response, name.c_str(), value.c_str());
  MHD_queue_response(connection_, head.status, response);
  MHD_destroy_response(response);
  is_answered_ = true;
  if (std::exchange(is_suspended_, false)) MHD_resume_connection(connection_);
}

struct Daemon::Callbacks {
  /// It is called for the head, for each part of the body, and once more.
  static MHD_Result on_request(void* self, MHD_Connection* connection, const char* path,
                               const char* method, const char* /*version*/, const char* part,
                               std::size_t* part_size, void** state) {
    const Daemon& daemon = *static_cast<Daemon*>(self);
    const bool is_new = *state == nullptr;
    if (is_new) *state = std::make_unique<Exchange>().release();
    Exchange& exchange = *static_cast<Exchange*>(*state);
    if (exchange.is_answered_) return MHD_NO;
    try {
      if (is_new) {
        exchange.connection_ = connection;
        exchange.request = {method, path};
        daemon.begin(exchange);
      } else if (*part_size > 0) {
        return daemon.add(exchange, {part, std::exchange(*part_size, 0)}) ? MHD_YES : MHD_NO;
      } else {
        daemon.finish(exchange);
      }
    } catch (const Refusal& refusal) {
      exchange.answer(refusal.reply());
    } catch (const std::exception&) {
      exchange.answer(failure_with(500));
    }
    return MHD_YES;
  }

  static void on_end(void* /*self*/, MHD_Connection* /*connection*/, void** state,
                     MHD_RequestTerminationCode /*reason*/) {
    const std::unique_ptr<Exchange> ended(static_cast<Exchange*>(std::exchange(*state, nullptr)));
  }
};

Daemon::Daemon(Descriptor listening, std::uint64_t largest_request, Handlers handlers)
    : largest_request_(largest_request),
      handlers_(std::move(handlers)),
      // clang-format off
      daemon_(MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, nullptr, nullptr,
                               &Callbacks::on_request, this,
                               MHD_OPTION_LISTEN_SOCKET, listening.release(),
                               MHD_OPTION_NOTIFY_COMPLETED, &Callbacks::on_end, this,
                               MHD_OPTION_CONNECTION_LIMIT, kMostConnections,
                               MHD_OPTION_CONNECTION_TIMEOUT, kLongestSilenceSeconds,
                               MHD_OPTION_CONNECTION_MEMORY_LIMIT, kLargestHead,
                               MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
                               MHD_OPTION_END),
              MHD_stop_daemon) {
  // clang-format on
  if (!daemon_) throw api::Failure(api::kStoreFailed, "sparqal", "cannot start the HTTP server");
}

int Daemon::descriptor() const {
  return MHD_get_daemon_info(daemon_.get(), MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

int Daemon::patience(int most) const {
  MHD_UNSIGNED_LONG_LONG milliseconds = 0;
  if (MHD_get_timeout(daemon_.get(), &milliseconds) == MHD_NO) return most;
  return static_cast<int>(std::min<MHD_UNSIGNED_LONG_LONG>(milliseconds, most));
}

void Daemon::run() { MHD_run(daemon_.get()); }

void Daemon::begin(Exchange& exchange) const {
  Request& request = exchange.request;
  for (const auto& [name, value] : values_of(exchange.connection_, MHD_HEADER_KIND)) {
    std::string& all = request.headers[api::in_lower_case(name)];
    all += (all.empty() ? "" : ", ") + value;
  }
  request.parameters = values_of(exchange.connection_, MHD_GET_ARGUMENT_KIND);
  for (const auto& [name, value] : request.parameters) exchange.bytes_ += value.size();
  handlers_.admit(exchange);
  const std::uint64_t size = std::strtoull(request.header("content-length").c_str(), nullptr, 10);
  if (size > largest_request_ + (request.header("expect").empty() ? kMostDropped : 0))
    throw too_large();
}

bool Daemon::add(Exchange& exchange, std::string_view part) const {
  exchange.bytes_ += part.size();
  if (exchange.bytes_ <= largest_request_) exchange.request.body += part;
  return exchange.bytes_ <= largest_request_ + kMostDropped;
}

void Daemon::finish(Exchange& exchange) const {
  if (exchange.bytes_ > largest_request_) throw too_large();
  Request& request = exchange.request;
  if (MediaType(request.header("content-type")).name == "application/x-www-form-urlencoded")
    read_form(request);
  handlers_.take(exchange);
  if (exchange.is_answered_) return;
  exchange.is_suspended_ = true;
  MHD_suspend_connection(exchange.connection_);
}

Refusal Daemon::too_large() const {
  return {413, "this request is larger than " + api::size_text(largest_request_),
          "`--max-request` sets the size that the server takes"};
}

}  // namespace sparqal::server
