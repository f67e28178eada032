// Rows as tab-separated terms, which some stores write ten times as fast as JSON.
#pragma once

#include <optional>

#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// TSV does not show where it ends. So the query has one more column, and a last row that alone
/// binds it. Neither is in the result. Nothing unless the document is whole and of that form.
std::optional<Solutions> read_marked_tsv(std::string_view document, const Watchdog& watchdog);

}  // namespace sparqal::runtime
