#include "compiler/expand/graphs/graph_reader.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "compiler/syntax/rewrite/paths.hpp"

namespace sparqal {
namespace {

bool is_default_graph(const Term& name) {
  return name.is(Term::Kind::Iri) && name.text == kDefaultGraphName;
}

bool is_ours(const Term& name) { return name.is(Term::Kind::Scratch) || is_default_graph(name); }

/// Those of the pairs ?from ?to that fit the ends of the triple, under its names.
Query with_ends(const Triple& triple, Group pairs) {
  Query query{.where = std::move(pairs)};
  const auto add = [&](const char* column, const Term& end) {
    if (end.is_variable()) query.projection.push_back(selection({variable(column)}, end));
    else append(query.where, Filter{built_in("sameTerm", variable(column), end)});
  };
  add("from", triple.subject);
  if (triple.object.is_variable() && triple.object == triple.subject) {
    append(query.where, Filter{built_in("sameTerm", variable("from"), variable("to"))});
  } else {
    add("to", triple.object);
  }
  return query;
}

}  // namespace

void GraphReader::convert(Query& query, Block& before, Span span) {
  Names taken = mentioned(query);
  taken.insert({"from", "to"});
  names_ = NameSupply(std::move(taken));
  before_ = &before;
  span_ = span;

  Merge active;
  if (contains<Term>(query.dataset, is_ours)) {
    if (query.form == Query::Form::Describe) {
      throw SourceError(Fault::Unsupported, query.span,
                        "`DESCRIBE` cannot read a graph that the source assigns",
                        "use `CONSTRUCT`");
    }
    const Dataset dataset = std::exchange(query.dataset, {});
    std::vector<Term> named = dataset.named;
    named.push_back(iri(std::string(kDefaultGraphName)));
    restrict_named_graphs(query, named);
    active = dataset.defaults.empty() ? Merge{scratch("no-graph")} : dataset.defaults;
    if (std::ranges::all_of(active, is_default_graph)) active.clear();
  }
  convert_inside(query, active);
}

template <class Node>
void GraphReader::convert_inside(Node& node, const Merge& active) {
  walk<Element>(node, [&](Element& element) {
    if (Graph* graph = as<Graph>(element)) {
      convert_inside(graph->pattern,
                     graph->name.is(Term::Kind::Scratch) ? Merge{graph->name} : Merge{});
      if (is_ours(graph->name)) element = {Group(std::move(graph->pattern))};
      return false;
    }
    if (!is<Triple>(element) || active.empty()) return !is<Service>(element);
    Group found = matches(*as<Triple>(element), active);
    element = found.elements.size() == 1 && is_joined(found.elements[0]) ? found.elements[0]
                                                                         : Element{found};
    return false;
  });
}

Group GraphReader::matches(const Triple& triple, const Merge& active) {
  return spell_out_path(triple, names_, [&](const Triple& part) {
    if (part.path.is_step()) return step_matches(part, active);
    return part.path.kind == Path::Kind::Negated ? negated_matches(part, active)
                                                 : repeated_matches(part, active);
  });
}

Element GraphReader::step_matches(const Triple& triple, const Merge& active) {
  std::vector<Group> members;
  for (const Term& graph : active) {
    members.push_back(graph.is(Term::Kind::Scratch) ? Group{{tables_.matches(graph.text, triple)}}
                      : is_default_graph(graph)     ? group_of(triple)
                                                    : group_of(Graph{graph, group_of(triple)}));
  }
  if (members.size() == 1) return members[0].elements[0];
  return {select_distinct(in_scope(Element{triple}), union_of(std::move(members)))};
}

Element GraphReader::negated_matches(const Triple& negated, const Merge& active) {
  std::vector<Group> directions;
  for (const bool is_forward : {true, false}) {
    const Term predicate = variable(names_.fresh("_predicate"));
    Call is_other{Call::Kind::Operator, "NOT IN", {{predicate}}};
    for (const Path& part : negated.path.parts) {
      if (part.is_step() == is_forward)
        is_other.arguments.push_back({is_forward ? part.step : part.parts[0].step});
    }
    if (is_other.arguments.size() == 1 && !(is_forward && negated.path.parts.empty())) continue;
    const Triple any = is_forward ? triple(negated.subject, predicate, negated.object)
                                  : triple(negated.object, predicate, negated.subject);
    directions.push_back({{step_matches(any, active), {Filter{{is_other}}}}});
  }
  return {select(in_scope(Element{negated}), union_of(std::move(directions)))};
}

Element GraphReader::repeated_matches(const Triple& repeated, const Merge& active) {
  const Path::Kind kind = repeated.path.kind;
  std::vector<Group> pairs{
      group_of(closure_of(repeated.path.parts[0], active, kind != Path::Kind::ZeroOrOne))};
  if (kind != Path::Kind::OneOrMore) {
    // No step leads from a constant to itself, or else from each node of the graph.
    const Term& fixed = repeated.subject.is_variable() ? repeated.object : repeated.subject;
    const Term from = variable("from");
    const Term predicate = variable(names_.fresh("_predicate"));
    const Term other = variable(names_.fresh("_other"));
    Group nodes = fixed.is_variable()
                      ? union_of({{{step_matches(triple(from, predicate, other), active)}},
                                  {{step_matches(triple(other, predicate, from), active)}}})
                      : group_of(Values{{from}, {{fixed}}});
    append(nodes, Bind{{from}, variable("to")});
    pairs.push_back(std::move(nodes));
  }
  return {
      with_ends(repeated, group_of(select_distinct({"from", "to"}, union_of(std::move(pairs)))))};
}

Read GraphReader::closure_of(const Path& step, const Merge& active, bool repeats) {
  const Columns ends{"from", "to"};
  const Term middle = variable(names_.fresh("middle"));
  Group steps = matches({variable("from"), step, variable("to")}, active);
  Read edges = read(table_names_.fresh("steps"), ends);
  before_->push_back({Assign{edges.table, select_distinct(ends, std::move(steps))}, span_});
  if (!repeats) return edges;

  Read walks = read(table_names_.fresh("walks"), ends);
  const Group longer = group_of(renamed(walks, {{"from", variable("from")}, {"to", middle}}),
                                renamed(edges, {{"from", middle}, {"to", variable("to")}}));
  const Assign grow{walks.table, select_distinct(ends, union_of({group_of(walks), longer}))};
  before_->push_back({Assign{walks.table, copy_of(edges.table, ends)}, span_});
  before_->push_back({Loop{{{grow, span_}}, Fixpoint{walks}, span_}, span_});
  return walks;
}

}  // namespace sparqal
