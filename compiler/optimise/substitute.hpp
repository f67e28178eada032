// Putting a query in the place of the QVALUES that reads its result.
#pragma once

#include <functional>

#include "compiler/analysis/scope.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {

/// The definition as a sub-select that binds the variables of `read`.
Query as_sub_select(Query definition, const Read& read);

/// Calls `f` with each QVALUES of the query that stands where a pattern over the default graph
/// means the same as it does on its own: not in GRAPH or SERVICE, nor in a query that cannot be
/// nested.
void each_open_read(Query& query, const std::function<void(Element& read, const Scope&)>& f);

/// Puts the definition in the place of each such QVALUES of the table. Tells whether there was one.
bool put_for_reads(Query& query, const std::string& table, const Query& definition);

/// How many elements a query has, at any depth.
int count_elements(const Query& query);

/// How deep sub-selects nest in a query: 1 if it has none.
int nesting_depth(const Query& query);

}  // namespace sparqal
