// What makes a parsed procedure valid. Each step throws a `SourceError` at the first fault.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// Puts each parameter's value in its place, and checks the counts after LIMIT, OFFSET and TIMES.
/// Without `need_all`, a parameter that has no value stays as it is.
void bind_parameters(Procedure& procedure, const Options& options, bool need_all);

/// Gives each QVALUES the columns of every assignment that may reach it.
void resolve_columns(Block& block);

/// SPARQL's rules of scope and grouping. Needs the columns.
void check_scopes(const Block& block);

/// Warnings about what is valid, but unlikely to be meant. Needs the columns.
std::vector<Diagnostic> find_likely_mistakes(const Block& block);

}  // namespace sparqal
