// The blank nodes of rows, also those inside triple terms.
#pragma once

#include "runtime/rows/rows.hpp"

namespace sparqal::runtime {

void each_blank_node(const Cell& cell, const std::function<void(std::string_view label)>& visit);
bool has_blank_node(Row row);

/// The same rows, with the blank nodes `b0`, `b1` and so on. A store's own labels may be anything,
/// and mean nothing outside one answer.
SharedRows with_plain_labels(SharedRows rows);

}  // namespace sparqal::runtime
