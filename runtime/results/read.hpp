#pragma once

#include <string>

#include "runtime/results/answer.hpp"

namespace sparqal::runtime {

/// Reads SPARQL JSON or, for a graph, Turtle. Throws unless the document is whole and of that form.
Answer read_answer(const std::string& document, Form form);

/// The table with just these columns, in this order. One that it lacks is unbound.
Table with_columns(Table table, const std::vector<std::string>& columns);

}  // namespace sparqal::runtime
