#include "compiler/optimise/incremental/nesting.hpp"

#include "compiler/analysis/flow.hpp"

namespace sparqal {
namespace {

bool can_lead_join(const Group& group, const std::string& table) {
  const auto can_lead = [&](const Group& inner) { return can_lead_join(inner, table); };
  return std::ranges::any_of(group.elements, [&](const Element& element) {
    if (const auto* inner = as<Group>(element)) return can_lead(*inner);
    if (const auto* ways = as<Union>(element)) return std::ranges::any_of(ways->branches, can_lead);
    if (const auto* select = as<Query>(element)) return can_lead(select->where);
    return is<Read>(element) && as<Read>(element)->table == table;
  });
}

}  // namespace

bool can_nest_rounds(const Group& round, const std::string& table) {
  const auto is_condition = [](const Call& call) { return call.name == "IF"; };
  return count_reads(round)[table] == 1 && can_lead_join(round, table) &&
         !contains<Call>(round, is_condition);
}

}  // namespace sparqal
