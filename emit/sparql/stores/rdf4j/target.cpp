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

}  // namespace

Target target() {
  return {.name = "rdf4j",
          .title = "RDF4J",
          .traits = {.default_graph = StoreTraits::DefaultGraph::Union,
                     .lookup = StoreTraits::Lookup::Indexed},
          .work_arounds = {{"unlike-literals", sesame::compare_unlike_literals},
                           {"code-points", sesame::count_code_points},
                           {"group-aliases", group_only_variables},
                           {"strict-aggregates", fail_on_missing_values},
                           {"string-order", sort_strings_first},
                           {"counted-rows", count_empty_rows},
                           {"merged-graphs", match_merged_graphs_once},
                           {"single-rows", bind_single_rows},
                           {"isolated-values", isolate_values},
                           {"no-value", sesame::spell_out_no_value}},
          .distrusts = {.graphs = true,
                        .patterns = true,
                        .paths = true,
                        .extensions = {"http://www.ontotext.com/",
                                       "http://www.openrdf.org/contrib/lucenesail#"}},
          .pads_values = true};
}

}  // namespace sparqal::emit::rdf4j
