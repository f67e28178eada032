#pragma once

#include "compiler/algebra.hpp"
#include "compiler/analysis/shape.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// For each table, the layout that is always right: a blank node a row, and a triple a bound cell.
std::map<std::string, Layout> general_layouts(const Block& block, const Shapes& shapes,
                                              const StoreTraits& store);

}  // namespace sparqal
