#pragma once

#include <string>

#include "runtime/results/answer.hpp"

namespace sparqal::runtime {

enum class Format { Table, Tsv, Csv, Json, Xml };

/// A graph is written as Turtle whatever the format. `prefixes` shorten it, and a table for people.
std::string write_answer(Answer answer, Format format, const Prefixes& prefixes);

/// Columns that line up, for people.
std::string write_aligned(const Table& table, const Prefixes& prefixes);

/// How such a table shows a cell.
std::string display(const Cell& cell, const Prefixes& prefixes);

}  // namespace sparqal::runtime
