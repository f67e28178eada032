// Algebra to plan.
#pragma once

#include <map>
#include <string>

#include "emit/sparql/options.hpp"

namespace sparqal::emit {

/// What a plan was compiled with, by the name of the command line's flag. The plan records it.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// The last stage. Takes encoded algebra.
std::string write_plan(const Block& block, const Prologue& prologue, const Source& source,
                       const SparqlOptions& options, const Settings& settings);

}  // namespace sparqal::emit
