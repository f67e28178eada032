// Algebra to plan.
#pragma once

#include <map>
#include <string>

#include "compiler/compile.hpp"
#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit {

/// What a plan was compiled with, by the name of the command line's flag. The plan records it.
using Settings = std::vector<std::pair<std::string, std::string>>;

std::string print_plan(const Compilation& compilation, const Source& source, const Target& target,
                       const Settings& settings);

}  // namespace sparqal::emit
