// A set that changes, and that is joined with other tables that change, is needed whole for each of
// their gains. As a sub-select it would be computed in every round, so it becomes a table:
//
//     x <- x UNION { QVALUES(x) { SELECT DISTINCT ... { QVALUES(x) P } } }
//         ==>     x_part <- SELECT DISTINCT ... { QVALUES(x) P };
//                 x <- x UNION { QVALUES(x) QVALUES(x_part) }
//
// If that table does not turn out to grow, `inline` puts it back.
#pragma once

#include "compiler/algebra.hpp"

namespace sparqal {

void outline_changing_sets(Algebra& algebra);

}  // namespace sparqal
