#include "api/verify/ending.hpp"

#include "compiler/lower/lower.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal::api {
namespace {

/// Sorts by columns, as far as it can.
void find_keys(Query& query, bool may_rewrite, Ending& ending) {
  const Columns columns = columns_of(query);
  NameSupply names(mentioned(query));
  for (const SortKey& key : query.order_by) {
    const std::string* name = variable_name(key.value);
    if (name != nullptr && has(columns, *name)) {
      ending.keys.push_back(*name);
    } else if (may_rewrite && !query.distinct && !contains<Exists>(key)) {
      ending.keys.push_back(names.fresh(kKeyStem));
      query.projection.push_back({variable(ending.keys.back()), key.value});
      ending.is_rewritten = true;
    } else {
      ending.has_more_keys = true;
      return;
    }
  }
}

}  // namespace

Ending ending_of(Procedure procedure) {
  Ending ending{std::move(procedure)};
  Block& block = ending.whole.body;
  each_query(block, normalise);
  Return* result = as<Return>(block.back());
  if (result == nullptr || result->query.form != Query::Form::Select) return ending;

  const std::vector<Assign*> last =
      result->keeps_order ? returned_assignments(block) : std::vector<Assign*>{};
  // After an `IF`, the rows are compared as if they had no order.
  Assign* returned = last.size() == 1 ? last[0] : nullptr;
  Query& query = returned != nullptr ? returned->query : result->query;
  // Nothing else may see the rows that change. The `LIMIT` of `PATHS` bounds its search.
  const bool is_last = returned == nullptr || returned == as<Assign>(block[block.size() - 2]);
  const bool may_rewrite = is_last && result->keeps.empty() && !contains<PathSearch>(query);

  ending.is_sorted = !query.order_by.empty();
  find_keys(query, may_rewrite, ending);
  if (may_rewrite && query.is_sliced()) {
    ending.is_sliced = ending.is_rewritten = true;
    ending.offset = query.offset ? count_of(*query.offset) : 0;
    query.limit = query.offset = std::nullopt;
  }
  return ending;
}

}  // namespace sparqal::api
