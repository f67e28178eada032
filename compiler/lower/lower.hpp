// Procedure to algebra. `lower` runs the steps below in order.
#pragma once

#include "compiler/algebra.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// The stage. Takes the statements of an expanded procedure.
Algebra lower(Block procedure, const Options& options);

/// The same for algebra to which a back end has added statements. It changes no others.
void lower_again(Block& block, const Options& options);

/// Refuses a name in `options.shown` that is no table's.
void check_shown(const Block& block, const Options& options);

/// Adds a look at each table that is `wanted`, after each round. Passes take it as one more use.
void show_tables(Block& block, const std::function<bool(const std::string&)>& wanted);

/// The assignments that may be the last to the variable that is returned. Only `IF` makes several.
std::vector<Assign*> returned_assignments(Block& block);

/// Makes the final query sort its rows as the returned assignment did.
void keep_returned_order(Block& block);

/// Gives each lifetime of a variable a table of its own. Afterwards two assignments share a name
/// only if some use may see either.
void separate_lifetimes(Block& block);

}  // namespace sparqal
