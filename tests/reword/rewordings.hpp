// Each kind of rewording lists the changes that it could make. One of them is made, and no more.
// The files in rewordings/ start with an example, and the condition that keeps the meaning.
#pragma once

#include <functional>
#include <vector>

#include "tests/reword/draft.hpp"

namespace sparqal::reword {

using Offers = std::vector<std::function<void()>>;

// names.cpp
Offers rename_variables(Draft& draft);
Offers rename_tables(Draft& draft);

// parts.cpp
Offers add_sub_select(Draft& draft);
Offers add_helper(Draft& draft);

// remove_helper.cpp
Offers remove_helper(Draft& draft);

// order.cpp
Offers shuffle_group(Draft& draft);
Offers shuffle_union(Draft& draft);
Offers swap_operands(Draft& draft);
Offers invert_path(Draft& draft);

// negation.cpp
Offers negate_another_way(Draft& draft);

// distinct.cpp
Offers distinct_as_group_by(Draft& draft);
Offers group_by_as_distinct(Draft& draft);
Offers add_distinct(Draft& draft);

// binds.cpp
Offers column_as_bind(Draft& draft);
Offers bind_as_column(Draft& draft);

// fixpoint.cpp
Offers fixpoint_as_ask(Draft& draft);

}  // namespace sparqal::reword
