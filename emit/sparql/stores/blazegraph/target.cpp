// Blazegraph's own departures. It shares more with RDF4J, in sesame.cpp.

#include "emit/sparql/stores/target.hpp"

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/sesame.hpp"

namespace sparqal::emit::blazegraph {
namespace {

// The condition of an IF must be a boolean: a number or a string is an error.
void make_conditions_boolean(Adaptation& adaptation) {
  each<Call>(adaptation.query, [](Call& call) {
    if (call.name == "IF" && !gives_boolean(call.arguments[0]))
      call.arguments[0] = operation("&&", call.arguments[0], boolean(true));
  });
}

// `BNODE()` is one node for all rows.
void draw_blank_nodes(Adaptation& adaptation) {
  each<Call>(adaptation.query, [](Call& call) {
    if (call.name == "BNODE" && call.arguments.empty()) call.arguments = {built_in("STRUUID")};
  });
}

}  // namespace

Target target() {
  return {.name = "blazegraph",
          .title = "Blazegraph",
          .traits = {.default_graph = StoreTraits::DefaultGraph::Union,
                     .reads_placeholders = false,
                     .lookup = StoreTraits::Lookup::Indexed},
          .work_arounds = {{"boolean-conditions", make_conditions_boolean},
                           {"draws-per-row", draw_blank_nodes},
                           {"unlike-literals", sesame::compare_unlike_literals},
                           {"code-points", sesame::count_code_points},
                           {"group-aliases", group_only_variables},
                           {"strict-aggregates", fail_on_missing_values},
                           {"isolated-values", isolate_values},
                           {"no-value", sesame::spell_out_no_value}},
          .distrusts = {.graphs = true,
                        .patterns = true,
                        .paths = true,
                        .silent_services = true,
                        .extensions = {"http://www.bigdata.com/"}},
          .pads_values = true};
}

}  // namespace sparqal::emit::blazegraph
