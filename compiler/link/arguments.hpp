#pragma once

#include "compiler/syntax/statement.hpp"

namespace sparqal {

/// The call's argument for each of the procedure's parameters, or null where the default holds.
/// Refuses a call that does not fit.
std::vector<const Invocation::Argument*> match_arguments(const Invocation& call,
                                                         const Definition& definition);

}  // namespace sparqal
