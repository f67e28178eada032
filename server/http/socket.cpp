#include "server/http/socket.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cstring>
#include <memory>

#include "api/failure.hpp"

namespace sparqal::server {

ListeningSocket listen_at(const std::string& address, int port) {
  const addrinfo wanted{.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const std::string numeric = address == "localhost" ? "127.0.0.1" : address;
  if (getaddrinfo(numeric.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0) {
    api::refuse_usage(fmt::format("`--listen` takes an IP address, not `{}`", address),
                      "`0.0.0.0` is every address of this machine");
  }
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> place(found, freeaddrinfo);

  Descriptor opened(socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  const int yes = 1;
  if (setsockopt(opened.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
      bind(opened.get(), place->ai_addr, place->ai_addrlen) != 0 ||
      listen(opened.get(), SOMAXCONN) != 0) {
    const int error = errno;
    throw api::Failure(
        api::kStoreFailed, "sparqal",
        fmt::format("cannot listen on port {} of {}: {}", port, address, std::strerror(error)),
        error == EADDRINUSE ? "`--port` names another, and `--port 0` takes any that is free" : "");
  }

  std::array<char, NI_MAXSERV> given{};
  getsockname(opened.get(), place->ai_addr, &place->ai_addrlen);
  getnameinfo(place->ai_addr, place->ai_addrlen, nullptr, 0, given.data(), given.size(),
              NI_NUMERICSERV);
  const std::string host = place->ai_family == AF_INET6 ? "[" + address + "]" : address;
  return {std::move(opened), fmt::format("http://{}:{}", host, given.data())};
}

bool has_hung_up(int socket) {
  pollfd state{.fd = socket, .events = POLLRDHUP};
  return poll(&state, 1, 0) > 0;
}

}  // namespace sparqal::server
