// What evaluating a step may do besides giving its rows. Every pass that moves a step asks this.
//
// A step may *vary*: give other rows another time. It may *fail*: make a store end the run, as an
// overflow does on some. And it may *refuse*: end the run with a message of the user's or ours.
// Doing a step later, on fewer rows or not at all can only remove failures, and is always allowed.
#pragma once

#include <span>

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal {

/// Whether the same data always gives the same rows: no RAND, BNODE, UUID, NOW, SAMPLE, SERVICE,
/// GROUP_CONCAT or unknown function, and no LIMIT or OFFSET short of a total order.
bool is_deterministic(const Query& query, const Shapes& shapes);
bool is_deterministic(const Group& group, const Shapes& shapes);
/// Whether the same row always gives the same value, whatever the other rows are.
bool is_deterministic(const Expression& expression, const Shapes& shapes);
/// The call by itself, whatever its arguments do.
bool varies(const Call& call);

/// Whether some values make it fail. Only tests, comparisons, counts and arithmetic that cannot
/// overflow are known not to.
bool may_fail(const Expression& expression, const Variables& known);
bool may_fail(const Query& query, const Shapes& shapes);

/// A REFUSE, or an operator, which refuses data that it has no answer for.
bool may_refuse(const Statement& statement);

/// Whether the expression may be computed for rows that a FILTER or a join would have removed
/// first.
bool may_run_on_more_rows(const Expression& expression, const Variables& known,
                          const Shapes& shapes);

/// Whether a statement may run before these, which it came after. What they would have refused, it
/// must neither fail on nor refuse in other words.
bool may_run_before(const Statement& statement, std::span<const Statement> earlier,
                    const Shapes& shapes);

}  // namespace sparqal
