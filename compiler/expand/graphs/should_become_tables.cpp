#include "compiler/algebra.hpp"
#include "compiler/expand/graphs/graph_tables.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/operators.hpp"

namespace sparqal {
namespace {

/// Whether each graph is a plain relation, which a table holds in as many triples.
bool has_only_relations(const Block& block) {
  const auto is_plain = [](const Statement& statement) {
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr)
      return is<Loop, Exit, Return, Branch>(statement) && !is_shortcut(statement);
    return assign->mode == Assign::Mode::Replace && !mints_nodes(assign->query);
  };
  const auto walks = [](const Graph& graph) {
    return graph.name.is(Term::Kind::Scratch) && contains<Path>(graph, std::not_fn(&Path::is_step));
  };
  return !contains<Statement>(block, std::not_fn(is_plain)) && !contains<Graph>(block, walks) &&
         GraphTables(block).has_fixed_predicates();
}

}  // namespace

bool should_become_tables(const Block& block, const Options& options) {
  using Graphs = Abilities::Graphs;
  const Graphs able = options.back_end.graphs;
  if (able == Graphs::None || (able == Graphs::Recognisable && writes_users_predicates(block)))
    return true;
  if (options.shows_all || !options.shown.empty() || has_tables(block) || has_operator(block))
    return true;
  return options.optimise && contains<Loop>(block) && has_only_relations(block);
}

}  // namespace sparqal
