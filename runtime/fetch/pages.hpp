// Reads the rest of an answer that the store has cut off at its limit on rows.
#pragma once

#include "runtime/plan/plan.hpp"

namespace sparqal::runtime {

using AskRows = std::function<Solutions(const QueryText&)>;

/// The store sorts all rows for each page. Throws if the plan has no order for them.
SharedRows read_sorted_pages(const Select& select, std::size_t page_size, const AskRows& ask,
                             const Watchdog& watchdog);

/// Nothing promises that pages with no order fit together. But if as many rows come as the answer
/// has, and no two are equal, they are the answer. Null as soon as two are, or if the query does
/// not allow it.
SharedRows read_unsorted_pages(const Select& select, const SharedRows& first_page,
                               const AskRows& ask, const Watchdog& watchdog);

/// The columns of `select`, with all the digits of their numbers.
SharedRows exact_rows(SharedRows rows, const Select& select);

}  // namespace sparqal::runtime
