#include "compiler/syntax/graphs.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/walk.hpp"

namespace sparqal {

std::vector<std::string*> written_graphs(Statement& statement) {
  if (auto* assign = as<Assign>(statement); assign != nullptr && assign->is_of_graph())
    return {&assign->table};
  if (auto* recursion = as<Recursion>(statement)) return {&recursion->table};
  if (auto* swap = as<Swap>(statement)) return {&swap->first, &swap->second};
  if (auto* drop = as<Drop>(statement)) return {&drop->table};
  return {};
}

bool writes_graphs(const Block& block) {
  return contains<Statement>(block, [](const Statement& statement) {
    return is<Recursion, Swap, Drop>(statement) || is_shortcut(statement) ||
           (is<Assign>(statement) && as<Assign>(statement)->is_of_graph());
  });
}

bool writes_users_predicates(const Block& block) {
  return contains<Assign>(block, [](const Assign& assign) {
    return std::ranges::any_of(assign.query.constructed, [](const Triple& triple) {
      return !triple.path.step.is(Term::Kind::Scratch) &&
             !triple.path.step.text.starts_with(kScratchNamespace);
    });
  });
}

bool mints_nodes(const Query& construct) {
  return contains<Term>(construct.constructed,
                        [](const Term& term) { return term.is(Term::Kind::Blank); });
}

Query copy_of_graph(const Term& name) {
  const Triple any = triple(variable("s"), variable("p"), variable("o"));
  return {.form = Query::Form::Construct,
          .constructed = {any},
          .where = group_of(Graph{name, group_of(any)})};
}

}  // namespace sparqal
