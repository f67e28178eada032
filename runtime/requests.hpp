// All the SPARQL that the runner writes itself: what fills the holes of a plan, and a few fixed
// requests for its housekeeping.
#pragma once

#include <string>

#include "runtime/fetch/tables.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

/// A cell as it is sent back to a store. Refuses one that could be taken for more than a term.
std::string checked_term(const Cell& cell);

namespace requests {

/// The plan's declarations, with the `scratch` prefixes in the namespace of this run.
std::string prologue(const Plan& plan, const Prefixes& scratch, const std::string& run_namespace);

/// The prologue and the query, with rows in its holes.
std::string filled(const std::string& prologue, const QueryText& query, const Tables& tables,
                   const StoreTraits& store, const Watchdog& watchdog);

/// One page of a query that has no slice of its own.
QueryText page(QueryText query, std::size_t offset, std::size_t size);

// These three are for a query that nests.
QueryText nested(QueryText query, const Columns& columns);
/// With a last row that shows the answer to be whole.
QueryText marked(QueryText query, const Columns& columns);
QueryText count_up_to(QueryText query, std::size_t limit);

/// The operation, for the rows whose digests start with these bits, as in "011".
std::string part(const Parts& parts, const std::string& bits);

/// The triples of one row, for `Store::insert`. A column is named by its place among the cells.
std::string row_template(const Insert& insert);

/// As `?s ?p ?o`.
std::string triples_of(const std::string& graph);
/// A triple for one of the next two.
std::string line_of(Row triple, const StoreTraits& store);
std::string insert_data(const std::string& graph, const std::string& lines);
/// Not every store takes blank nodes as data.
std::string insert_with_new_nodes(const std::string& graph, const std::string& lines);

/// Any store answers this. To Blazegraph the triple is a hint, so it says yes. Others look for
/// the triple in their data.
inline constexpr const char* kGreeting =
    "PREFIX hint: <http://www.bigdata.com/queryHints#>\n"
    "ASK { VALUES ?any { 1 } hint:Query hint:optimizer \"None\" }";

/// Gives the graph one triple.
std::string mark(const std::string& graph);
std::string has_triples(const std::string& graph);
std::string drop(const std::string& graph);
/// The graphs of all runs, as `?g`.
std::string list_scratch_graphs(const StoreTraits& store);

/// One update after the other.
std::string then(std::string first, const std::string& second);

}  // namespace requests

}  // namespace sparqal::runtime
