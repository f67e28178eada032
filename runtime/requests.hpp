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

/// One page of a query whose rows are in a fixed order.
QueryText page(QueryText query, std::size_t offset, std::size_t size);

/// The operation, for the rows whose digests start with these bits, as in "011".
std::string part(const Parts& parts, const std::string& bits);

/// Writes each row as a blank node with some triples, for the embedded store. Empty if there are
/// none.
std::string insert_rows(const Insert& insert, const SharedRows& rows, const Watchdog& watchdog);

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
