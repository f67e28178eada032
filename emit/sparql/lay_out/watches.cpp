#include "emit/sparql/lay_out/watches.hpp"

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::emit {
namespace {

Query everything_in(const std::string& table, bool is_graph, const Shapes& shapes) {
  return is_graph ? select({"s", "p", "o"}, copy_of_graph(scratch(table)).where)
                  : copy_of(table, shapes.columns(table));
}

/// The tables that a round may read before it has replaced them.
class CarriedTables {
 public:
  explicit CarriedTables(const Loop& loop) { visit(loop); }

  Names carried;

 private:
  void visit(const Loop& loop) {
    if (const auto* fixpoint = std::get_if<Fixpoint>(&loop.until)) use(fixpoint->rows.table);
    for (const Statement& statement : loop.body) {
      if (const auto* inner = as<Loop>(statement)) {
        visit(*inner);
      } else if (const auto* swap = as<Swap>(statement)) {
        // Each name stands for the other's old rows from now on.
        std::swap(origin(swap->first), origin(swap->second));
      } else {
        use_all(statement);
        // What a branch may not assign after all stays as it was.
        if (is<Branch>(statement)) {
          for (const std::string& table : count_assignments(statement).tables()) use(table);
        }
      }
      if (const auto* assign = as<Assign>(statement)) {
        if (assign->mode != Assign::Mode::Replace) use(assign->table);
        origin(assign->table).clear();
      }
    }
    use_all(loop.until);
  }

  template <class Node>
  void use_all(const Node& node) {
    each<Read>(node, [&](const Read& read) { use(read.table); });
    each<Term>(node, [&](const Term& term) {
      if (term.is(Term::Kind::Scratch)) use(term.text);
    });
  }

  void use(const std::string& table) {
    if (!origin(table).empty()) carried.insert(origin(table));
  }

  /// Whose rows from the start of the round the table has, if anyone's.
  std::string& origin(const std::string& table) {
    return origins_.try_emplace(table, table).first->second;
  }

  std::map<std::string, std::string> origins_;
};

}  // namespace

void count_rows(Block& block) {
  const Shapes shapes(block);
  each_block(block, [&](Block& statements) {
    for (auto at = statements.begin(); at != statements.end(); ++at) {
      const Assign* assign = as<Assign>(*at);
      if (assign == nullptr || assign->route != Assign::Route::Local || assign->may_fail) continue;
      Query count{.projection = {{variable("sparqal_rows"), Expression{Aggregate{"COUNT"}}}},
                  .where = assign->is_of_graph() ? copy_of_graph(scratch(assign->table)).where
                                                 : group_of(Read{assign->table})};
      at = statements.insert(
          at + 1, {Watch{Watch::Purpose::Count, assign->table, std::move(count)}, at->span});
    }
  });
}

void watch_states(Algebra& algebra) {
  if (!contains<Loop>(algebra.body)) return;
  const Shapes shapes(algebra.body);
  const bool is_of_graphs = contains<Assign>(algebra.body, &Assign::is_of_graph);
  each<Loop>(algebra.body, [&](Loop& loop) {
    const auto varies = [&](const Query& query) { return !is_deterministic(query, shapes); };
    if (loop.bound() || loop.is_one_way || contains<Query>(loop, varies)) return;
    Names changed = count_assignments(loop).tables();
    // What comes from a remote store is the same whenever it is fetched. A log is no state either.
    TableCounts routed;
    each<Assign>(loop, [&](const Assign& assign) {
      if (assign.route != Assign::Route::Local) routed.add(assign.table);
      const bool is_log = assign.mode == Assign::Mode::Append &&
                          (reads_any(assign, routed) || !reads(loop, assign.table));
      if (assign.route != Assign::Route::Local || is_log) changed.erase(assign.table);
    });
    const CarriedTables tables(loop);
    for (const std::string& table : tables.carried) {
      if (!changed.contains(table)) continue;
      loop.body.push_back(
          {Watch{Watch::Purpose::State, table, everything_in(table, is_of_graphs, shapes)},
           loop.until_span});
    }
    // With nothing carried, every round is the same.
    if (loop.body.empty() || !is<Watch>(loop.body.back())) {
      loop.body.push_back(
          {Watch{Watch::Purpose::State, "nothing", select({}, {})}, loop.until_span});
    }
  });
}

}  // namespace sparqal::emit
