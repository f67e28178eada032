// An update cannot replace a graph that it reads, and FIXPOINT needs the triples from the start of
// the round:
//
//     DO ( g <- Q(g) )        ==>     DO ( g_before <- g;  g_next <- Q(g);  SWAP g, g_next )
//     UNTIL (FIXPOINT g)              UNTIL (no triple is in only one of g and g_before)

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/expand/graphs/graph_tables.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/isolate/isolate.hpp"

namespace sparqal {
namespace {

bool is_mintless(const Query& query) {
  return !contains<Term>(query.constructed,
                         [](const Term& term) { return term.is(Term::Kind::Blank); });
}

/// Whether each graph is a plain relation, which a table holds in as many triples.
bool has_only_relations(const Block& block) {
  const auto is_plain = [](const Statement& statement) {
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr) return is<Loop, Return>(statement);
    return assign->mode == Assign::Mode::Replace && is_mintless(assign->query);
  };
  const auto walks = [](const Graph& graph) {
    return graph.name.is(Term::Kind::Scratch) && contains<Path>(graph, std::not_fn(&Path::is_step));
  };
  return !contains<Statement>(block, std::not_fn(is_plain)) && !contains<Graph>(block, walks) &&
         GraphTables(block).has_fixed_predicates();
}

void test_by_comparing(Loop& loop, Span span, NameSupply& names) {
  const auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
  if (fixpoint == nullptr) return;
  const Term graph = scratch(fixpoint->rows.table);
  const Term before = scratch(names.fresh(graph.text + "_before"));
  const auto only_in = [](const Term& first, const Term& second) {
    Group pattern = copy_of_graph(first).where;
    append(pattern, filter_not_exists(copy_of_graph(second).where));
    return pattern;
  };
  loop.body.insert(loop.body.begin(), {Assign{before.text, copy_of_graph(graph)}, span});
  loop.until = is_empty(union_of({only_in(graph, before), only_in(before, graph)}));
}

}  // namespace

bool is_for_tables(const Block& block, const Options& options) {
  const bool would_leak = options.store.default_graph == StoreTraits::DefaultGraph::Union &&
                          !options.default_graph && writes_users_predicates(block);
  if (would_leak || options.strategy != Strategy::Updates || options.unroll || options.shows_all ||
      !options.shown.empty() || contains<Assign>(block, std::not_fn(&Assign::is_of_graph))) {
    return true;
  }
  return options.optimise && contains<Loop>(block) && has_only_relations(block);
}

void lower_graphs(Block& block, const Options& options) {
  each_query(block, normalise);
  each_query(block, spell_out_dataset);
  each<Ask>(block, unwrap_negation);
  NameSupply names = table_names(block);
  // A swap needs the runner, which a plan with no loop should not.
  const bool may_swap = options.optimise && contains<Loop>(block);
  insert_before_each(block, [&](Statement& statement, Block& before) {
    if (Loop* loop = as<Loop>(statement)) test_by_comparing(*loop, statement.span, names);
    Assign* assign = as<Assign>(statement);
    if (assign == nullptr) return;
    const std::string table = assign->table;
    const bool reads_itself =
        contains<Term>(*assign, [&](const Term& term) { return term == scratch(table); });
    if (assign->mode == Assign::Mode::Add && !reads_itself) {
      assign->is_idempotent =
          is_mintless(assign->query) && is_deterministic(assign->query, Shapes({}));
      return;
    }
    if (assign->mode == Assign::Mode::Replace && !reads_itself) return;
    // What is added or removed is found first, so that sending the change twice does no harm.
    const std::string next = names.fresh(table + "_next");
    before.push_back(
        {Assign{next, std::exchange(assign->query, copy_of_graph(scratch(next)))}, statement.span});
    if (may_swap && assign->mode == Assign::Mode::Replace) statement.node = Swap{table, next};
  });
}

}  // namespace sparqal
