// Several stores put the name of a graph into each triple, and so lose it where there is none.
//
//     GRAPH ?g { SELECT ?s { ?s :p 1 } }   ==>   SELECT ?s ?g { GRAPH ?g { ?s :p 1 } }

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "emit/sparql/steps/keys.hpp"

namespace sparqal::emit {
namespace {

/// Whether the group has no rows in a graph that has no triples.
bool needs_a_triple(const Group& group) {
  return std::ranges::any_of(group.elements, [](const Element& element) {
    const Triple* triple = as<Triple>(element);
    if (triple != nullptr) return triple->path.is_step();
    if (const Union* ways = as<Union>(element))
      return std::ranges::all_of(ways->branches, needs_a_triple);
    return is<Group>(element) && needs_a_triple(*as<Group>(element));
  });
}

Group any_triple(const Term& graph, Steps& steps) {
  return group_of(
      Graph{graph, group_of(triple(steps.fresh("_s"), steps.fresh("_p"), steps.fresh("_o")))});
}

Group on_triples(Graph graph, Steps& steps) {
  Group& pattern = graph.pattern;
  if (!graph.name.is_variable()) {
    const bool may_be_absent = !needs_a_triple(pattern);
    redirect_default_graph(pattern, graph.name);
    if (!may_be_absent) return pattern;
    return group_of(std::move(pattern), filter_exists(any_triple(graph.name, steps)));
  }
  // The pattern does not see the name of its graph, and may use the variable for something else.
  const bool is_taken = mentioned(pattern).contains(graph.name.text);
  const Term name = steps.fresh("_graph");
  redirect_default_graph(pattern, name);
  thread_keys(pattern,
              {{select_distinct({name.text}, any_triple(name, steps))}, {name.text}, {name.text}},
              steps);
  if (!is_taken) {
    rename(pattern, {{name.text, graph.name.text}});
    return pattern;
  }
  Renaming own{{name.text, graph.name.text}, {graph.name.text, steps.names.fresh(graph.name.text)}};
  rename(pattern, own);
  return group_of(std::move(pattern),
                  Filter{compatible(graph.name, variable(own[graph.name.text]))});
}

}  // namespace

void put_graphs_on_triples(Query& query, bool with_constants, Steps& steps) {
  const std::function<bool(Element&)> visit = [&](Element& element) {
    Graph* graph = as<Graph>(element);
    if (graph == nullptr) return !is<Service>(element);
    const std::vector<Element>& inside = graph->pattern.elements;
    if (!inside.empty() && std::ranges::all_of(inside, kIs<Triple>)) return false;
    walk<Element>(graph->pattern, visit);
    if (graph->name.is_variable() || with_constants)
      element = {on_triples(std::move(*graph), steps)};
    return false;
  };
  walk<Element>(query, visit);
}

}  // namespace sparqal::emit
