// Who may ask: the checks of `Host`, `Origin` and the token.
#pragma once

#include <set>

#include "server/http/message.hpp"
#include "server/server.hpp"

namespace sparqal::server {

class Access {
 public:
  /// Refuses settings that would leave the server open. The token is in the environment.
  explicit Access(const Settings& settings);

  /// Throws a `Refusal`, unless the request may be answered. `headers` gets those that any reply to
  /// it needs.
  void check(const Request& request, Fields& headers) const;

 private:
  void check_origin(const Request& request, Fields& headers) const;
  void check_token(const Request& request) const;

  std::set<std::string> origins_;
  std::string token_;
};

/// What a browser needs to hear before it sends another origin's request.
Reply reply_to_preflight(const Request& request);

}  // namespace sparqal::server
