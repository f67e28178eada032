#pragma once

#include "runtime/formats/output.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// `RawCsv` leaves a string as it is, even if a spreadsheet would take it for a formula.
enum class Format { Table, Tsv, Csv, RawCsv, Json, Xml };

/// A graph is written as Turtle whatever the format. `prefixes` shorten it, and a table for people.
Output write_answer(const Answer& answer, Format format, const Prefixes& prefixes,
                    const Watchdog& watchdog);

Output write_xml(const Rows& rows, const Watchdog& watchdog);
std::string xml_boolean(bool value);

/// Columns that line up, for people.
Output write_aligned(const Rows& rows, const Prefixes& prefixes, const Watchdog& watchdog);

/// How such a table shows a cell.
std::string display(const Cell& cell, const Prefixes& prefixes);

}  // namespace sparqal::runtime
