// Blazegraph's own departures. It shares more with RDF4J, in sesame.cpp.

#include "emit/sparql/stores/target.hpp"

#include "compiler/parse/iri.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/arguments.hpp"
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

// A function of text takes any literal, and one of numbers fails the request on a string.
void test_arguments(Adaptation& adaptation) {
  guard_arguments(adaptation,
                  {"STR", "IRI", "URI", "LANG", "DATATYPE", xsd("integer"), xsd("decimal")});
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

// `BNODE()` and `RAND()` are drawn once for all rows, but a UUID is not.
void draw_for_each_row(Adaptation& adaptation) {
  each<Call>(adaptation.query, [](Call& call) {
    if (call.name == "BNODE" && call.arguments.empty()) call.arguments = {built_in("STRUUID")};
    if (call.name != "RAND") return;
    const Expression digits = built_in("REPLACE", built_in("MD5", built_in("STRUUID")),
                                       string_literal("[a-f]"), string_literal(""));
    call = {Call::Kind::Custom, xsd("double"), {built_in("CONCAT", string_literal("0."), digits)}};
  });
}

// SUM and AVG of no rows are an `xsd:int`.
void type_empty_sums(Adaptation& adaptation) {
  each<Query>(adaptation.query, [](Query& query) {
    if (!query.group_by.empty()) return;
    walk<Expression>(query.projection, [](Expression& part) {
      const Aggregate* total = as<Aggregate>(part);
      if (total == nullptr || (total->name != "SUM" && total->name != "AVG")) return is<Call>(part);
      part = operation("+", part, integer(0));
      return false;
    });
  });
}

/// Each kind of reference gets the start that it lacks.
Expression with_base(const Expression& text, const std::string& base) {
  Expression result = text;
  // A pattern, a reference of that kind, and how much of that to leave off once it is resolved.
  for (const auto& [start, sample, length] : {std::tuple{"^(?=//)", "//x", 3},
                                              {"^(?=/)", "/", 1},
                                              {"^(?=[?])", "?", 1},
                                              {"^(?=#|$)", "", 0},
                                              {"^(?![^:/?#]+:)", "x", 1}}) {
    std::string missing = parsing::resolve_iri(sample, base);
    missing.resize(missing.size() - length);
    for (std::size_t at = 0; (at = missing.find('$', at)) != std::string::npos; at += 2)
      missing.insert(at, "\\");
    result = built_in("REPLACE", std::move(result), string_literal(start), string_literal(missing));
  }
  return built_in("COALESCE", std::move(result), text);
}

// `IRI("x")` puts all of BASE in front, or in an update none.
void resolve_iris(Adaptation& adaptation) { resolve_iris_by(adaptation, with_base); }

}  // namespace

Target target() {
  return {.name = "blazegraph",
          .title = "Blazegraph",
          .traits = {.default_graph = StoreTraits::DefaultGraph::Union,
                     .reads_placeholders = false,
                     .lookup = StoreTraits::Lookup::Indexed},
          .work_arounds = {{"boolean-conditions", make_conditions_boolean},
                           {"draws-per-row", draw_for_each_row},
                           {"strict-arguments", test_arguments},
                           {"strict-functions", correct_functions},
                           {"relative-iris", resolve_iris},
                           {"unlike-literals", sesame::compare_unlike_literals},
                           {"code-points", sesame::count_code_points},
                           {"group-aliases", group_only_variables},
                           {"strict-aggregates", fail_on_missing_values},
                           {"empty-sums", type_empty_sums},
                           {"isolated-values", isolate_values},
                           {"kept-equalities", keep_equalities},
                           {"nested-unions", nest_unions_as_selects},
                           {"no-value", sesame::spell_out_no_value}},
          .distrusts = {.graphs = true,
                        .patterns = true,
                        .paths = true,
                        .silent_services = true,
                        .outer_filters = true,
                        .extensions = {"http://www.bigdata.com/"}},
          .pads_values = true,
          .needs_service_first = true,
          .takes_hints = true};
}

}  // namespace sparqal::emit::blazegraph
