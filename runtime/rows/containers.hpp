// Arrays and objects. docs/arrays.md defines their literals.
#pragma once

#include <optional>

#include "runtime/rows/cell.hpp"

namespace sparqal::runtime {

struct Container {
  struct Entry {
    std::string key;
    std::string tag;
    std::string text;

    [[nodiscard]] Cell value() const;
  };

  bool is_array = true;
  std::vector<Entry> entries;
};

/// Nothing if the cell is no well-formed array or object.
std::optional<Container> as_container(const Cell& cell);

}  // namespace sparqal::runtime
