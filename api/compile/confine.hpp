// What a stranger's source may not do: write to the store, or make it fetch or run anything.
#pragma once

#include <string_view>

#include "compiler/syntax/statement.hpp"

namespace sparqal::api {

/// Throws a `SourceError` at the first such thing in an expanded procedure.
void confine(const Block& body, std::string_view target);

}  // namespace sparqal::api
