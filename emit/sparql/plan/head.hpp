#pragma once

#include "emit/sparql/plan/plan.hpp"
#include "emit/sparql/plan/plan_text.hpp"

namespace sparqal::emit {

/// What stands before the first step: all that the steps need declared, and a guard against posting
/// them whole.
std::string head_of(const PlanText& plan, const Source& source, const Target& target,
                    const Settings& settings);

}  // namespace sparqal::emit
