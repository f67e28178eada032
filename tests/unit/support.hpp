#pragma once

#include <doctest/doctest.h>

#include <string>

#include "compiler/compile.hpp"

namespace sparqal {

/// Options under which `:` needs no declaration.
inline Options test_options() {
  return {.prologue = {{{"", "http://example.org/"}}, "http://example.org/"}};
}

inline Procedure checked(const std::string& text, const Options& options = test_options(),
                         bool may_sort = false) {
  return expand(check(Source("test.rq", text), options), options, may_sort);
}

}  // namespace sparqal
