#pragma once

#include "api/run/open_store.hpp"
#include "cli/arguments.hpp"

namespace sparqal::cli {

/// The flags that say which store to use, and how to reach it.
void add_store_flags(CLI::App& app, api::StoreSettings& flags);

}  // namespace sparqal::cli
