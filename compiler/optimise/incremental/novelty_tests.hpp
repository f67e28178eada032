// The ways in which a step says "only what the table does not have yet".
#pragma once

#include "compiler/optimise/incremental/accumulation.hpp"

namespace sparqal {

/// The pattern, if the element is a `FILTER NOT EXISTS`.
const Group* absent_pattern(const Element& element);

/// The read, if the element is `MINUS { QVALUES(...) }` or `FILTER NOT EXISTS { QVALUES(...) }`.
const Read* excluded_read(const Element& element);

/// Removes one such test from the step, and records it there. Tells whether there was one.
bool take_novelty_test(Step& step, const Head& head, const Shapes& shapes);

}  // namespace sparqal
