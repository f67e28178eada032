// A CSV or TSV file as a solution variable.
#pragma once

#include <functional>
#include <string>

#include "compiler/options.hpp"

namespace sparqal::api {

/// Its header has the columns. `-` is standard input. `warn` gets whole texts for a terminal.
GivenTable read_table(const std::string& name, const std::string& path,
                      const std::function<void(const std::string&)>& warn);

/// A table that comes from no file. Each cell is an IRI in angle brackets, a literal as N-Triples
/// spells it, or empty.
GivenTable table_of(const std::string& name, const std::vector<std::string>& columns,
                    const std::vector<std::vector<std::string>>& rows);

}  // namespace sparqal::api
