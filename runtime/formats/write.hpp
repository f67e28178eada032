#pragma once

#include "runtime/formats/output.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

enum class Format { Table, Tsv, Csv, Json, Xml };

/// A graph is written as Turtle whatever the format. `prefixes` shorten it, and a table for people.
Output write_answer(const Answer& answer, Format format, const Prefixes& prefixes,
                    const Watchdog& watchdog);

/// The same rows, with the blank nodes `b0`, `b1` and so on. A store's own labels may be anything,
/// and mean nothing outside one answer.
SharedRows with_plain_labels(SharedRows rows);

/// Columns that line up, for people.
Output write_aligned(const Rows& rows, const Prefixes& prefixes, const Watchdog& watchdog);

/// How such a table shows a cell.
std::string display(const Cell& cell, const Prefixes& prefixes);

}  // namespace sparqal::runtime
