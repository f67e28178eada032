// Which updates travel together.
#pragma once

#include <span>
#include <vector>

#include "compiler/syntax/statement.hpp"
#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit {

struct Request {
  std::span<const Statement> updates;
  /// Sending it again, after any part of it has run, gives the same graphs.
  bool is_repeatable = true;
};

/// Whether the store does it alone, with no rows passing through the runner.
bool is_update(const Statement& statement);

/// The first request of a run of updates: as many as keep it repeatable, and let the store
/// plan each with what the others wrote.
Request next_request(std::span<const Statement> statements, const Target& target);

/// Whether the run goes on if the request with this update fails.
bool may_fail(const Statement& statement);

}  // namespace sparqal::emit
