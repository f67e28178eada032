// Windows and ordered aggregates, spelt as calls of the embedded store's extension.
#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal::emit {

/// `sort:over(...)`. Where the order leaves ties that would show, they fall by the columns `row`.
Expression sorted_window(const Window& window, const Columns& row);

/// `SAMPLE(sort:array(...))` or `SAMPLE(sort:group-concat(...))`
Expression sorted_aggregate(const Aggregate& aggregate);

}  // namespace sparqal::emit
