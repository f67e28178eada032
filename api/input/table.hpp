// A CSV or TSV file as a solution variable.
#pragma once

#include <functional>
#include <string>

#include "compiler/options.hpp"

namespace sparqal::api {

/// Its header has the columns. `-` is standard input. `warn` gets whole texts for a terminal.
GivenTable read_table(const std::string& name, const std::string& path,
                      const std::function<void(const std::string&)>& warn);

}  // namespace sparqal::api
