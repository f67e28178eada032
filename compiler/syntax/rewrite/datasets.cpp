#include "compiler/syntax/rewrite/datasets.hpp"

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal {

void impose_dataset(Block& block, const Dataset& dataset) {
  std::vector<Term> own;
  each<Statement>(block, [&](Statement& statement) {
    for (const std::string* name : written_graphs(statement))
      own.push_back(iri(name->substr(1, name->size() - 2)));
  });
  const auto is_data = [&](const Term& graph) { return !has(own, graph); };
  each_query(block, [&](Query& query) {
    auto& [defaults, named] = query.dataset;
    if (query.dataset.empty()) named = own;
    std::erase_if(named, is_data);
    named.insert(named.end(), dataset.named.begin(), dataset.named.end());
    if (!defaults.empty() && std::erase_if(defaults, is_data) == 0) return;
    defaults.insert(defaults.end(), dataset.defaults.begin(), dataset.defaults.end());
    // Without a FROM, a recursive source would read the store's default graph.
    if (defaults.empty() && !own.empty())
      defaults.push_back(iri(std::string(kScratchNamespace) + "no-graph"));
  });
}

void restrict_named_graphs(Query& query, const std::vector<Term>& named) {
  each_local_group(query, [&](Group& group, bool /*in_default_graph*/) {
    std::vector<Expression> conditions;
    for (const Element& element : group.elements) {
      const Graph* graph = as<Graph>(element);
      if (graph == nullptr || has(named, graph->name)) continue;
      Call is_listed{Call::Kind::Operator, "IN", {{graph->name}}};
      for (const Term& name : named) {
        if (name.is(Term::Kind::Iri) && name.text != kDefaultGraphName)
          is_listed.arguments.push_back({name});
      }
      const bool possible = graph->name.is_variable() && is_listed.arguments.size() > 1;
      conditions.push_back(possible ? Expression{is_listed} : Expression{boolean(false)});
    }
    for (Expression& condition : conditions) append(group, Filter{std::move(condition)});
  });
}

void redirect_default_graph(Group& pattern, const Term& name) {
  each_local_group(pattern, [&](Group& group, bool in_default_graph) {
    if (!in_default_graph) return;
    Group result;
    bool in_run = false;
    for (Element& element : group.elements) {
      const bool is_triple = is<Triple>(element);
      if (is_triple && !in_run) append(result, Graph{name});
      in_run = is_triple;
      Group& target = is_triple ? as<Graph>(result.elements.back())->pattern : result;
      target.elements.push_back(std::move(element));
    }
    group = std::move(result);
  });
}

void redirect_default_graph(Query& query, const Term& name) {
  walk<Group>(query, [&](Group& pattern) {
    redirect_default_graph(pattern, name);
    return false;
  });
}

void spell_out_dataset(Query& query) {
  Dataset& dataset = query.dataset;
  if (dataset.empty() || query.form == Query::Form::Describe) return;
  std::vector<Term> defaults;
  for (const Term& graph : dataset.defaults) {
    if (!has(defaults, graph)) defaults.push_back(graph);
  }
  dataset.defaults = defaults;
  if (defaults.size() > 1) return;

  restrict_named_graphs(query, dataset.named);
  // With only FROM NAMED, the default graph is empty. No table can have this name.
  redirect_default_graph(query, defaults.empty() ? scratch("no-graph") : defaults.front());
  dataset = {};
}

}  // namespace sparqal
