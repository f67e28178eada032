// RDF4J's own departures. It shares more with Blazegraph, in sesame.cpp.

#include "emit/sparql/stores/target.hpp"

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/sesame.hpp"

namespace sparqal::emit::rdf4j {
namespace {

// `COUNT(*)` leaves out the rows in which nothing is bound.
void count_empty_rows(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    const auto counts_rows = [](const Aggregate* total) { return total->arguments.empty(); };
    if (std::ranges::any_of(aggregates_of(query), counts_rows) &&
        adaptation.shapes.of(query.where).certain().empty())
      append(query.where, Bind{{integer(1)}, variable(adaptation.names.fresh("_one"))});
  });
}

void hide_if_constant(Expression& condition, const Term& unbound) {
  if (is_call(condition, {"&&"})) {
    for (Expression& part : arguments_of(condition)) hide_if_constant(part, unbound);
  } else if (mentioned(condition).empty() && !contains<Exists>(condition)) {
    condition = built_in("COALESCE", unbound, std::move(condition));
  }
}

// Over a filter that is false for all to see, an aggregate loses its one row.
void hide_constant_filters(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    if (!is_grouped(query) || !query.group_by.empty()) return;
    each<Filter>(query.where, [&](Filter& filter) {
      hide_if_constant(filter.condition, variable(adaptation.names.fresh("_none")));
    });
  });
}

// In a join, a triple that has the name of its graph in it matches in every graph.
void keep_graphs_apart(Adaptation& adaptation) {
  each<Graph>(adaptation.query, [&](Graph& graph) {
    if (graph.name.is_variable()) return;
    std::vector<Element> tests;
    each<Triple>(graph.pattern, [&](Triple& triple) {
      for (Term* term : {&triple.subject, &triple.path.step, &triple.object}) {
        if (*term != graph.name) continue;
        *term = variable(adaptation.names.fresh("_graph"));
        tests.push_back({Filter{built_in("sameTerm", *term, graph.name)}});
      }
    });
    std::ranges::move(tests, std::back_inserter(graph.pattern.elements));
  });
}

// It puts the one row of a VALUES into the expressions around it, and may then fail.
void bind_single_rows(Adaptation& adaptation) {
  each<Element>(adaptation.query, [](Element& element) {
    const Values* values = as<Values>(element);
    if (values == nullptr || values->rows.size() != 1 || values->variables.empty()) return;
    Query row;
    for (std::size_t i = 0; i < values->variables.size(); ++i) {
      const std::optional<Term>& cell = values->rows[0][i];
      row.projection.push_back({values->variables[i], cell ? Expression{*cell} : no_value()});
    }
    element = {std::move(row)};
  });
}

/// Makes an IF whose condition is an error an error too.
void fail_if_undecided(Expression& choice) {
  if (!is_call(choice, {"IF"})) return;
  const std::span<Expression> parts = arguments_of(choice);
  fail_if_undecided(parts[1]);
  fail_if_undecided(parts[2]);
  if (is_call(parts[0], {"BOUND"}) || is<Exists>(parts[0])) return;
  const Expression is_decided =
      built_in("COALESCE", built_in("isLiteral", operation("!", parts[0])), boolean(false));
  choice = built_in("IF", is_decided, choice, no_value());
}

// Such an IF has no value, but COALESCE does not go on to its next argument.
void pass_undecided_choices(Adaptation& adaptation) {
  each<Call>(adaptation.query, [](Call& call) {
    if (call.name == "COALESCE") std::ranges::for_each(call.arguments, fail_if_undecided);
  });
}

}  // namespace

Target target() {
  return {.name = "rdf4j",
          .title = "RDF4J",
          .traits = {.default_graph = StoreTraits::DefaultGraph::Union,
                     .needs_own_predicates = true,
                     .lookup = StoreTraits::Lookup::Indexed},
          .work_arounds = {{"unlike-literals", sesame::compare_unlike_literals},
                           {"code-points", sesame::count_code_points},
                           {"group-aliases", group_only_variables},
                           {"strict-aggregates", fail_on_missing_values},
                           {"failed-choices", pass_undecided_choices},
                           {"string-order", sort_strings_first},
                           {"repeated-graphs", keep_graphs_apart},
                           {"repeated-variables", compare_repeated_variables},
                           {"counted-rows", count_empty_rows},
                           {"constant-filters", hide_constant_filters},
                           {"merged-graphs", match_merged_graphs_once},
                           {"single-rows", bind_single_rows},
                           {"isolated-values", isolate_values},
                           {"no-value", sesame::spell_out_no_value}},
          .distrusts = {.graphs = true,
                        .patterns = true,
                        .paths = true,
                        .walks = true,
                        .silent_services = true,
                        .outer_filters = true,
                        .extensions = {"http://www.ontotext.com/",
                                       "http://www.openrdf.org/contrib/lucenesail#"}},
          .pads_values = true};
}

}  // namespace sparqal::emit::rdf4j
