#include "emit/unfold/unfold.hpp"

#include "compiler/expand/operators.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "emit/spark/spark.hpp"

namespace sparqal::emit::spark {
namespace {

bool has_condition(const Window& window) { return !window.condition.empty(); }

/// Joins the windows with a condition, after a sub-select has computed the query's others.
void join_conditions(Query& query, Expansion& expansion) {
  check_all_ordered(query, expansion);
  bool has_any = false;
  each_in_modifiers<Window>(query, [&](const Expression& expression) {
    const Window& window = *as<Window>(expression);
    if (is_ordered(window.function) || lists_in_window_order(window))
      check_ordered(window.function, expansion);
    has_any = has_any || has_condition(window);
  });
  if (!has_any) return;

  const Group pattern = std::exchange(query.where, {});
  Query sorted = select(used_by(query, pattern), pattern);
  each_in_modifiers<Window>(query, [&](Expression& expression) {
    if (has_condition(*as<Window>(expression))) return;
    const Term column = expansion.fresh("window");
    sorted.projection.push_back({column, std::exchange(expression, {column})});
  });
  query.where = contains<Window>(sorted.projection) ? group_of(std::move(sorted)) : pattern;
  join_windows(query, expansion, std::nullopt);
}

}  // namespace

bool unfold(Algebra& algebra, Context& context) {
  Block& block = algebra.body;
  const bool grows = contains<PathSearch>(block) || contains<Window>(block, has_condition);
  if (contains<PathSearch>(block)) {
    expand_each_query(block, [](Query& query, Expansion& expansion) {
      unfold_path_search(query, expansion, std::nullopt);
    });
    each_query(block, normalise);
  }
  if (has_operator(block)) expand_each_query(block, join_conditions);
  if (!grows) return false;
  lower_again(block, context.options);
  context.record("unfold", algebra);
  return true;
}

}  // namespace sparqal::emit::spark
