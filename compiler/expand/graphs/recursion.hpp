// The body of a WITH RECURSIVE clause, once it reads tables.
#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal {

/// Patterns whose union is the body. What a UNION is joined with goes into each of its branches, so
/// that those which read none of `tables` come out by themselves.
std::vector<Group> branches_of(const Group& body, const Names& tables);

/// Refuses a body under which `tables` may lose triples, or never stop gaining new ones.
void need_fixpoint(const Query& body, const Names& tables);

bool reads_one_of(const Group& pattern, const Names& tables);

}  // namespace sparqal
