// What makes a parsed procedure valid. Each step throws a `SourceError` at the first fault.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// The stage: runs the steps below in order. It resolves given tables, parameters and columns, and
/// rewrites nothing. Without `need_parameters`, one that has no value stays in the tree, and no
/// likely mistakes are looked for.
void check(Procedure& procedure, const Options& options, bool need_parameters,
           std::vector<Diagnostic>& warnings);

/// Starts the procedure with an assignment for each given table that it reads, and warns of the
/// others.
void assign_given_tables(Procedure& procedure, const Options& options,
                         std::vector<Diagnostic>& warnings);

/// Puts each parameter's value in its place, and checks the counts after LIMIT, OFFSET and TIMES.
/// Without `need_all`, a parameter that has no value stays as it is.
void bind_parameters(Procedure& procedure, const Options& options, bool need_all);

/// Each graph that is read as a scratch graph is assigned, and a recursive one only once.
void check_graphs(Block& block);

/// Gives each QVALUES the columns of every assignment that may reach it.
void resolve_columns(Block& block);

/// SPARQL's rules of scope and grouping. Needs the columns.
void check_scopes(const Block& block);

/// `OTHER`, and the calls of the sorting extension, stand where they have a meaning.
void check_window_calls(const Block& block);

/// Warnings about what is valid, but unlikely to be meant. Needs the columns.
std::vector<Diagnostic> find_likely_mistakes(const Block& block);

}  // namespace sparqal
