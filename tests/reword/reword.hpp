#pragma once

#include <cstdint>
#include <string>

#include "api/compile/settings.hpp"

namespace sparqal::reword {

/// The source after some rewordings that the seed chooses. Comments at the top list them.
/// `path` is where the source was read from.
std::string reworded(Source source, const std::string& path, const api::PlanSettings& settings,
                     std::uint64_t seed);

}  // namespace sparqal::reword
