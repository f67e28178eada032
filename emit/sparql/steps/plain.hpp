// The shapes of pattern that the tests have shown to be right on every store.
#pragma once

#include "compiler/analysis/shape/shape.hpp"

namespace sparqal::emit {

bool has_path(const Element& element);

/// Triples with no paths, perhaps in a GRAPH, or a table.
bool is_match(const Element& element);

/// Only matches that bind all their variables, and filters with no EXISTS. This is what may stand
/// in an OPTIONAL or an EXISTS.
bool is_look_up(const Group& group, const Shapes& shapes);

/// Whether it joins so many triples and cells that a store should not search for the best order.
/// Virtuoso finds one for 14 in a fraction of a second, and for 26 in minutes.
bool is_wide(const Group& group);

/// Whether the operand, which is plain inside, may be joined in the place where it stands.
bool can_be_joined(const Element& operand, const Shapes& shapes);

/// Whether the elements of the group mean the same in any group that it is joined into.
bool can_be_merged(const Group& group, const Shapes& shapes);

/// Of the pattern of an EXISTS. A LIMIT on the whole has no bearing on whether it has a row.
void drop_limits(Group& pattern);

/// Whether an EXISTS holds a sub-select.
bool tests_sub_select(const Query& query, const Shapes& shapes);

/// Whether DISTINCT or GROUP BY compares several variables, of which one may be unbound.
bool has_unbound_keys(const Query& query, const Shapes& shapes);

/// The variables that only some branches of a UNION have, and the columns of sub-selects with
/// unbound keys.
Names ragged_in(const Group& group, const Shapes& shapes);

/// The variables that get their values from expressions, and not from triples. Aggregates count
/// only if asked for.
Names computed_in(const Group& group, bool with_aggregates = false);

}  // namespace sparqal::emit
