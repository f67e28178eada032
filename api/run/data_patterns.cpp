#include "api/run/data_patterns.hpp"

#include "compiler/syntax/names.hpp"
#include "compiler/syntax/rewrite/paths.hpp"

namespace sparqal::api {
namespace {

std::string iri_or_any(const Term& term) { return term.is(Term::Kind::Iri) ? term.text : ""; }

bool has_part(const Path& path, Path::Kind kind) {
  return contains<Path>(path, [&](const Path& part) { return part.kind == kind; });
}

/// Whether each row of the group comes from a triple, and so from a graph that has one of the
/// matches. Otherwise it matters which graphs there are.
bool needs_a_triple(const Group& group) {
  return std::ranges::any_of(group.elements, [](const Element& element) {
    return match(
        element.node, [](const Triple& triple) { return !may_take_no_step(triple.path); },
        [](const Group& inner) { return needs_a_triple(inner); },
        [](const Union& all) { return std::ranges::all_of(all.branches, needs_a_triple); },
        [](const Query& query) { return !is_grouped(query) && needs_a_triple(query.where); },
        [](const auto& /*other*/) { return false; });
  });
}

class PatternFinder {
 public:
  /// Patterns that have only a graph.
  using Graphs = std::vector<DataPattern>;

  PatternFinder(const Dataset& dataset, DataPatterns& found) : dataset_(dataset), found_(found) {}

  [[nodiscard]] Graphs default_graphs() const {
    return dataset_.empty() ? Graphs(1) : graphs_in(dataset_.defaults);
  }

  template <class Root>
  void search(const Root& root, const Graphs& graphs) {
    walk<Group>(root, [&](const Group& group) {
      for (const Element& element : group.elements) {
        if (const Triple* triple = as<Triple>(element)) add(*triple, group, graphs);
        else if (const Graph* graph = as<Graph>(element)) search_graph(*graph);
        else if (!is<Service>(element)) search(element, graphs);
      }
      return false;
    });
  }

 private:
  static Graphs graphs_in(const std::vector<Term>& names) {
    Graphs graphs;
    for (const Term& name : names) {
      if (name.is(Term::Kind::Scratch)) continue;
      const bool is_default = iri_or_any(name) == kDefaultGraphName;
      graphs.push_back(is_default ? DataPattern{} : DataPattern{true, iri_or_any(name)});
    }
    return graphs;
  }

  void search_graph(const Graph& graph) {
    const bool is_listed = graph.name.is_variable() && !dataset_.empty();
    const Graphs graphs = graphs_in(is_listed ? dataset_.named : std::vector{graph.name});
    if (!needs_a_triple(graph.pattern)) add(graphs, "", "", "");
    search(graph.pattern, graphs);
  }

  void add(const Triple& triple, const Group& group, const Graphs& graphs) {
    const Path& path = triple.path;
    if (path.is_step()) {
      if (path.step.is(Term::Kind::Scratch)) return;
      return add(graphs, iri_or_any(triple.subject), iri_or_any(path.step),
                 iri_or_any(triple.object));
    }
    if (has_part(path, Path::Kind::Negated)) return add(graphs, "", "", "");
    each<Term>(path, [&](const Term& step) { add(graphs, "", iri_or_any(step), ""); });

    // With no step, a path starts at every node of the graph, unless one end is fixed.
    if (!may_take_no_step(path) || is_matched_beside(triple.subject, group) ||
        is_matched_beside(triple.object, group))
      return;
    const std::string end =
        iri_or_any(triple.subject.is(Term::Kind::Iri) ? triple.subject : triple.object);
    // In the middle of a sequence, even that end must be a node of the graph.
    if (!end.empty() && !has_part(path, Path::Kind::Sequence)) return;
    add(graphs, end, "", "");
    add(graphs, "", "", end);
  }

  void add(const Graphs& graphs, const std::string& subject, const std::string& predicate,
           const std::string& object) {
    for (const DataPattern& graph : graphs) {
      const DataPattern added{graph.is_named, graph.graph, subject, predicate, object};
      if (std::ranges::any_of(found_, [&](const auto& old) { return old.covers(added); })) continue;
      std::erase_if(found_, [&](const DataPattern& old) { return added.covers(old); });
      found_.insert(added);
    }
  }

  const Dataset& dataset_;
  DataPatterns& found_;
};

}  // namespace

bool DataPattern::covers(const DataPattern& other) const {
  const auto allows = [&](std::string DataPattern::*part) {
    return (this->*part).empty() || this->*part == other.*part;
  };
  return is_named == other.is_named && allows(&DataPattern::graph) &&
         allows(&DataPattern::subject) && allows(&DataPattern::predicate) &&
         allows(&DataPattern::object);
}

void add_data_patterns(const Query& query, DataPatterns& patterns) {
  PatternFinder finder(query.dataset, patterns);
  finder.search(query, finder.default_graphs());
  if (query.form != Query::Form::Describe) return;
  const Triple any{variable("s"), {.step = variable("p")}, variable("o")};
  finder.search(Group{{{any}}}, finder.default_graphs());
}

DataPatterns data_patterns_of(const Block& procedure) {
  DataPatterns patterns;
  each_query(procedure, [&](const Query& query) { add_data_patterns(query, patterns); });
  return patterns;
}

}  // namespace sparqal::api
