#pragma once

#include <string>
#include <vector>

#include "compiler/algebra.hpp"
#include "compiler/optimise/context.hpp"

namespace sparqal {

/// The stage: runs the passes that the options leave on. They rewrite nothing inside a query that
/// has an operator, so it runs again once a back end has turned those into loops.
void optimise(Algebra& algebra, Context& context);

/// In the order in which they run. Some run more than once.
std::vector<std::string> optimising_passes();

/// Not a step of the stage, but turned off by name like one: relying on facts about the data.
inline constexpr std::string_view kAssumePass = "assume";
/// Likewise the part of `normal-form` that turns a MINUS into a look-up for each row.
inline constexpr std::string_view kMinusPass = "minus-as-probe";

}  // namespace sparqal
