#pragma once

#include <functional>

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Whether it is a `*`, a `+` or a `?`.
bool repeats(const Path& path);

bool may_take_no_step(const Path& path);

/// Whether the end of a path is a variable that a triple of the group gives its values.
bool is_matched_beside(const Term& end, const Group& group);

/// What a path of length 0 matches: a constant end, or else each node of the graph.
Group no_steps(const Term& from, const Term& to, NameSupply& names);

/// Writes sequences, alternatives and inverses as joins and unions. `match` gives the pattern for
/// each part that is left: a step, a repetition or a negated set.
Group spell_out_path(const Triple& triple, NameSupply& names,
                     const std::function<Element(Triple)>& match);

}  // namespace sparqal
