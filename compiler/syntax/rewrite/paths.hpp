#pragma once

#include <functional>

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Whether it is a `*`, a `+` or a `?`.
bool repeats(const Path& path);

/// What a path of length 0 matches: a constant end, or else each node of the graph.
Group no_steps(const Term& from, const Term& to, NameSupply& names);

/// Writes sequences, alternatives and inverses as joins and unions. `match` gives the pattern for
/// each part that is left: a step, a repetition or a negated set.
Group spell_out_path(const Triple& triple, NameSupply& names,
                     const std::function<Element(Triple)>& match);

}  // namespace sparqal
