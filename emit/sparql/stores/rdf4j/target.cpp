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

bool mixes_strings(const Value& value) {
  return !value.is(~kString) && !value.is(~(kNumber | kOtherLiteral));
}

/// Whether it is a string, with or without a language tag, or no literal at all.
Expression sorts_early(const Expression& value) {
  return operation("||", operation("!", built_in("isLiteral", value)),
                   operation("=", built_in("DATATYPE", value), iri(xsd("string"))));
}

// Strings sort after all other literals. The standard leaves that open, and the other stores have
// them first.
void sort_strings_first(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* extreme = as<Aggregate>(expression);
    if (extreme == nullptr || (extreme->name != "MIN" && extreme->name != "MAX")) return;
    const Expression& value = extreme->arguments[0];
    if (!mixes_strings(value_of(value, known))) return;
    // Aggregates skip missing values here.
    Expression wanted = built_in("IF", sorts_early(value), value, no_value());
    std::vector<Expression>& branches = as<Call>(wanted)->arguments;
    if (extreme->name == "MAX") std::swap(branches[1], branches[2]);
    expression = built_in("COALESCE", Aggregate{extreme->name, {wanted}}, expression);
  });
  each<Query>(adaptation.query, [&](Query& query) {
    if (query.order_by.empty()) return;
    Variables known = adaptation.shapes.of(query).variables;
    known.merge(adaptation.shapes.of(query.where).variables);
    for (SortKey& key : std::exchange(query.order_by, {})) {
      if (is<Term>(key.value) && mixes_strings(value_of(key.value, known))) {
        const Expression is_late = built_in("IF", sorts_early(key.value), no_value(), integer(1));
        query.order_by.push_back({is_late, key.descending});
      }
      query.order_by.push_back(std::move(key));
    }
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
                                       "http://www.openrdf.org/contrib/lucenesail#"}}};
}

}  // namespace sparqal::emit::rdf4j
