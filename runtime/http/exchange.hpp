// From a request to a successful response: redirects, waiting when asked to, and errors.
#pragma once

#include "runtime/events.hpp"
#include "runtime/http/connection.hpp"

namespace sparqal::runtime {

/// Throws unless the store answers with success. Only a repeatable request is ever sent again after
/// the store may have acted on it. Secrets go to the request's own origin and no other.
HttpResponse exchange(Connection& connection, HttpRequest request, bool is_repeatable,
                      const Watchdog& watchdog, const Listener& listener);

}  // namespace sparqal::runtime
