// Filters scratch graphs out of `GRAPH ?g`, and scratch predicates out of a default graph that may
// be the union of all graphs. A path that no filter can guard is refused: at once if the default
// graph is a union, and by a test at run time if that is not known.

#include "compiler/diagnostic.hpp"
#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {
namespace {

constexpr const char* kLeak =
    "this pattern would see scratch data, because the store's default graph is the union of all "
    "graphs";
constexpr const char* kRemedy = "name the data with `--default-graph`, or use `--strategy values`";

Expression is_not_scratch(const Term& name) {
  return operation("!", built_in("STRSTARTS", built_in("STR", name),
                                 string_literal(std::string(kScratchNamespace))));
}

/// A negated step takes any predicate, and a path of no steps starts from every node of the graph,
/// unless one end is fixed.
bool leaks(const Triple& triple, const Group& group) {
  if (contains<Path>(triple, [](const Path& path) { return path.kind == Path::Kind::Negated; })) {
    return true;
  }
  const auto is_fixed = [&](const Term& end) {
    return !end.is_variable() || is_matched_beside(end, group);
  };
  return may_take_no_step(triple.path) && !is_fixed(triple.subject) && !is_fixed(triple.object);
}

void hide_graphs(Query& query, const SparqlOptions& options) {
  each_local_group(query, [&](Group& group, bool /*in_default_graph*/) {
    std::vector<Term> names;
    for (const Element& element : group.elements) {
      const Graph* graph = as<Graph>(element);
      if (graph != nullptr && graph->name.is_variable() && !has(names, graph->name)) {
        names.push_back(graph->name);
      }
    }
    for (const Term& name : names) {
      append(group, Filter{operation("||", built_in("isBlank", name), is_not_scratch(name))});
      for (const std::string_view own : options.target.own_graphs)
        append(group, Filter{operation("!=", name, iri(std::string(own)))});
      // The graph that stands for the default graph is no named graph.
      if (options.default_graph && query.dataset.empty()) {
        append(group, Filter{operation("!=", name, iri(*options.default_graph))});
      }
    }
  });
}

/// Gives the place of a pattern that cannot be guarded, if there is one. With `any_leaks`, scratch
/// triples look like data.
std::optional<Span> hide_predicates(Query& query, bool any_leaks) {
  std::optional<Span> leak;
  each_local_group(query, [&](Group& group, bool in_default_graph) {
    if (!in_default_graph) return;
    std::vector<Term> predicates;
    for (const Element& element : group.elements) {
      const Triple* triple = as<Triple>(element);
      if (triple == nullptr) continue;
      if (!leak && (any_leaks || leaks(*triple, group))) leak = triple->subject.span;
      if (triple->path.is_step() && triple->path.step.is_variable() &&
          !has(predicates, triple->path.step)) {
        predicates.push_back(triple->path.step);
      }
    }
    for (const Term& predicate : predicates) append(group, Filter{is_not_scratch(predicate)});
  });
  return leak;
}

/// Writes one scratch triple, and looks for it in the default graph.
Block probe_for_union(Span span) {
  const Triple probe = triple(scratch("union-probe"), scratch("row-of"), scratch("union-probe"));
  const Query write{.form = Query::Form::Construct, .constructed = {probe}};
  return {{Assign{"union-probe", write}, span},
          {Refuse{{ask(group_of(probe))}, std::string(kLeak) + "; " + kRemedy}, span}};
}

}  // namespace

void isolate(Algebra& algebra, const SparqlContext& context) {
  Block& block = algebra.body;
  const SparqlOptions& options = context.sparql;
  using DefaultGraph = StoreTraits::DefaultGraph;
  const bool writes = options.strategy == Strategy::Updates && contains<Assign>(block);
  const DefaultGraph kind = options.target.traits.default_graph;
  const bool any_leaks = writes_users_predicates(block);
  std::optional<Span> leak;
  each_query(block, [&](Query& query) {
    hide_graphs(query, options);
    if (!query.dataset.empty()) return;
    if (options.default_graph && query.form == Query::Form::Describe) {
      query.dataset.defaults.push_back(iri(*options.default_graph));
    } else if (options.default_graph) {
      redirect_default_graph(query, iri(*options.default_graph));
    } else if (kind == DefaultGraph::Union || (kind == DefaultGraph::Unknown && writes)) {
      if (const std::optional<Span> found = hide_predicates(query, any_leaks); !leak) leak = found;
    }
  });
  if (!leak || !writes) return;
  if (kind == DefaultGraph::Union) throw SourceError(Fault::ScratchVisible, *leak, kLeak, kRemedy);
  const Block probe = probe_for_union(*leak);
  block.insert(block.begin(), probe.begin(), probe.end());
}

}  // namespace sparqal::emit
