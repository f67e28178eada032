// The query operation of the SPARQL 1.1 Protocol.
#pragma once

#include "server/service.hpp"
#include "server/worker.hpp"

namespace sparqal::server {

/// Throws a `Refusal` if the request is no query. The work refers to both arguments.
Work query_operation(const Request& request, const Service& service);

}  // namespace sparqal::server
