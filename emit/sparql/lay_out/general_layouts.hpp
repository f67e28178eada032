#pragma once

#include "compiler/analysis/shape/shape.hpp"
#include "emit/sparql/lay_out/layout.hpp"
#include "emit/sparql/stores/traits.hpp"

namespace sparqal::emit {

/// For each table, the layout that is always right: a blank node a row, and a triple a bound cell.
Layouts general_layouts(const Block& block, const Shapes& shapes, const StoreTraits& store);

}  // namespace sparqal::emit
