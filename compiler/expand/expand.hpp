// What the language has and the table algebra lacks is rewritten to assignments and loops, which
// `--emit procedure` shows. The file of each step says how.
#pragma once

#include "compiler/options.hpp"
#include "compiler/syntax/statement.hpp"

namespace sparqal {

class Expansion;

/// The stage. Takes a checked procedure whose parameters all have values.
void expand(Procedure& procedure, const Options& options);

/// What `link` has left of calls.
void expand_arguments(Block& block);
/// `+=` and `-=`.
void expand_changes(Block& block);
/// `OR`, and `FIXPOINT` of several variables.
void expand_conditions(Block& block);

void expand_unnest(Query& query, Expansion& expansion);
void expand_cube(Query& query, Expansion& expansion);
/// ARG_MIN and ARG_MAX.
void expand_arg_extremes(Block& block, bool tables_are_fetched);
/// Gives LEAST and GREATEST two arguments each. Where it can, it leaves only variables and
/// constants as the arguments of these and of SQRT, LN, EXP, POW and MOD.
void name_arguments(Block& block);
/// LENGTH, GET and CONTAINS.
void expand_array_functions(Block& block);
/// With `tables_are_fetched`, a query that must take one key at a time keeps its MAP.
void expand_mappings(Block& block, bool tables_are_fetched);

inline constexpr const char* kLabelService = "http://wikiba.se/ontology#label";

/// Replaces each `SERVICE wikibase:label` by patterns that give the same.
void expand_label_service(Block& block);

}  // namespace sparqal
