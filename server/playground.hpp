// The playground's page, and what its script asks for.
#pragma once

#include "server/http/message.hpp"
#include "server/service.hpp"

namespace sparqal::server {

Reply playground_page();

/// The store, the targets and the examples.
Reply playground_setup(const Service& service);

/// The form has a `source`, and may have a `target`, a `level`, and an example's `data`. The reply
/// has `messages`, and a `page` if the source compiles.
Reply playground_compile(const Request& request, const Service& service,
                         const api::Watchdog& watchdog);
Reply playground_run(const Request& request, const Service& service, const api::Watchdog& watchdog);

}  // namespace sparqal::server
