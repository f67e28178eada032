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

// A filter that compares a variable with an IRI becomes a value for that variable. In an update, it
// then does not reach a sub-select.
void keep_equalities(Adaptation& adaptation) {
  each<Group>(adaptation.query, [&](Group& group) {
    const auto is_match = [&](const Element& operand) {
      return is<Triple, Graph, Filter>(operand) ||
             (is<Read>(operand) && !adaptation.tables_are_values);
    };
    if (std::ranges::all_of(group.elements, is_match)) return;
    for (Element& element : group.elements) {
      if (!is<Filter>(element)) continue;
      each<Expression>(element, [](Expression& test) {
        const std::span<Expression> sides = arguments_of(test);
        const auto is_iri = [](const Expression& side) {
          return is<Term>(side) && as<Term>(side)->is(Term::Kind::Iri);
        };
        if (!is_call(test, {"=", "sameTerm", "IN"}) || std::ranges::none_of(sides, is_iri)) return;
        for (Expression& side : sides) {
          if (variable_name(side) != nullptr) side = built_in("COALESCE", side);
        }
      });
    }
  });
}

// The time of a date is the least integer, and a rounded double is an `xsd:long`.
void correct_functions(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    if (!is_written(expression) || arguments_of(expression).size() != 1) return;
    const Expression given = arguments_of(expression)[0];
    if (is_call(expression, {"HOURS", "MINUTES", "SECONDS"})) {
      expression = built_in("IF", operation(">=", expression, integer(0)), expression, no_value());
    } else if (is_call(expression, {"ROUND"}) && !value_of(given, known).is(~kDouble)) {
      const Expression is_double = operation("=", built_in("DATATYPE", given), iri(xsd("double")));
      expression = built_in("IF", is_double, Call{Call::Kind::Custom, xsd("double"), {expression}},
                            expression);
    }
  });
}

// A branch of a UNION that is another UNION with filters fails the request.
void nest_unions_as_selects(Adaptation& adaptation) {
  each<Union>(adaptation.query, [](Union& ways) {
    for (Group& way : ways.branches) {
      if (std::ranges::count_if(way.elements, std::not_fn(kIs<Filter>)) != 1 ||
          std::ranges::none_of(way.elements, kIs<Filter>) || !contains<Union>(way))
        continue;
      const Columns columns = in_scope(way);
      way = group_of(select(columns, std::move(way)));
    }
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
                           {"strict-functions", correct_functions},
                           {"unlike-literals", sesame::compare_unlike_literals},
                           {"code-points", sesame::count_code_points},
                           {"group-aliases", group_only_variables},
                           {"strict-aggregates", fail_on_missing_values},
                           {"isolated-values", isolate_values},
                           {"kept-equalities", keep_equalities},
                           {"nested-unions", nest_unions_as_selects},
                           {"no-value", sesame::spell_out_no_value}},
          .distrusts = {.graphs = true,
                        .patterns = true,
                        .paths = true,
                        .silent_services = true,
                        .extensions = {"http://www.bigdata.com/"}},
          .pads_values = true,
          .needs_service_first = true};
}

}  // namespace sparqal::emit::blazegraph
