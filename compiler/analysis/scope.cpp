#include "compiler/analysis/scope.hpp"

#include "compiler/syntax/operators.hpp"

namespace sparqal {
namespace {

class ScopeWalker {
 public:
  explicit ScopeWalker(const std::function<bool(Element&, const Scope&)>& enter) : enter_(enter) {}

  void visit(Query& query, const Scope& scope) const {
    walk<Group>(query, [&](Group& group) {
      Scope inner = scope;
      // Any other group is that of an EXISTS, in SELECT, GROUP BY, HAVING or ORDER BY.
      inner.is_correlated = inner.is_correlated || &group != &query.where;
      visit(group, inner);
      return false;
    });
  }

 private:
  void visit(Group& group, const Scope& scope) const {
    for (Element& element : group.elements) {
      if (!enter_(element, scope)) continue;
      if (Query* select = as<Query>(element)) {
        visit(*select, scope);
        continue;
      }
      walk<Group>(element, [&](Group& inner) {
        visit(inner, scope.inside(element));
        return false;
      });
    }
  }

  const std::function<bool(Element&, const Scope&)>& enter_;
};

}  // namespace

Scope Scope::inside(const Element& element) const {
  Scope inner = *this;
  inner.is_correlated = is_correlated || is<Filter, Bind>(element);
  inner.is_optional = is_optional || is<Optional>(element);
  inner.is_remote = is_remote || is<Service>(element);
  if (const Graph* named = as<Graph>(element)) {
    inner.graph = named->name;
    inner.has_graph_variable = has_graph_variable || named->name.is_variable();
  }
  return inner;
}

void walk_scopes(Query& query, const std::function<bool(Element&, const Scope&)>& enter) {
  ScopeWalker(enter).visit(query, {});
}

bool can_be_nested(const Query& query) { return query.dataset.empty() && !has_operator(query); }

}  // namespace sparqal
