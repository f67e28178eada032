#pragma once

#include <functional>

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Writes sequences, alternatives and inverses as joins and unions. `match` gives the pattern for
/// each part that is left: a step, a repetition or a negated set.
Group spell_out_path(const Triple& triple, NameSupply& names,
                     const std::function<Element(Triple)>& match);

}  // namespace sparqal
