#pragma once

#include "runtime/formats/output.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// `RawCsv` leaves a string as it is, even if a spreadsheet would take it for a formula.
/// `FlatJson` leaves an array a literal, as the standard's readers need it.
enum class Format {
  Table,
  Tsv,
  Csv,
  RawCsv,
  Json,
  FlatJson,
  Xml,
  Turtle,
  NTriples,
  JsonLd,
  RdfXml
};

inline bool is_for_graphs(Format format) { return format >= Format::Turtle; }

/// In a format that is not for it, a graph is written as Turtle, and rows as TSV. `prefixes`
/// shorten Turtle, and a table for people.
Output write_answer(const Answer& answer, Format format, const Prefixes& prefixes,
                    const Watchdog& watchdog);

Output write_json_ld(const Triples& triples, const Watchdog& watchdog);

Output write_xml(const Rows& rows, const Watchdog& watchdog);
std::string xml_boolean(bool value);
Output write_rdf_xml(const Triples& triples, const Watchdog& watchdog);

/// Columns that line up, for people.
Output write_aligned(const Rows& rows, const Prefixes& prefixes, const Watchdog& watchdog);

/// With `\u` escapes for the characters that would move a terminal's cursor or reorder its line.
std::string printable(std::string text);

/// How such a table shows a cell.
std::string display(const Cell& cell, const Prefixes& prefixes);

}  // namespace sparqal::runtime
