// The stores that a plan can be compiled for.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "compiler/options.hpp"

namespace sparqal::emit {

struct Target {
  std::string_view name;
  StoreTraits traits;
  /// What an update request starts with, before its prefixes.
  std::string_view update_pragma;
};

std::span<const Target> all_targets();

/// Throws `std::out_of_range` if there is none of that name.
const Target& target_named(std::string_view name);

}  // namespace sparqal::emit
