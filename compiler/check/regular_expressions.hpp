#pragma once

#include <optional>

#include "compiler/diagnostic.hpp"
#include "compiler/syntax/query.hpp"

namespace sparqal {

/// Of a call of `REGEX` or `REPLACE` with a constant pattern or constant flags. Stores take more
/// than XPath does, so only what Java's syntax refuses too is a fault.
std::optional<Diagnostic> fault_in_regular_expression(const Call& call);

}  // namespace sparqal
