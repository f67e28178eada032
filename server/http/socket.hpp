#pragma once

#include <string>

#include "server/http/descriptor.hpp"

namespace sparqal::server {

struct ListeningSocket {
  Descriptor descriptor;
  std::string url;  ///< `http://127.0.0.1:7272`
};

/// Port 0 is any that is free.
ListeningSocket listen_at(const std::string& address, int port);

/// Whether the other end of a connection has closed it.
bool has_hung_up(int socket);

}  // namespace sparqal::server
