#pragma once

#include <string>

#include "compiler/syntax/statement.hpp"

namespace sparqal::reword {

/// As `print_procedure`, but a statement that stays as written has its text from `source`.
std::string print(const Procedure& procedure, const Source& source);

}  // namespace sparqal::reword
