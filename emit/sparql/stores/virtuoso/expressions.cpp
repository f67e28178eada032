// Virtuoso's departures in expressions.

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {

// `sameTerm` is taken to be true in a branch of a UNION, and of a constant and a column of a
// sub-select. Of a constant string it is never true.
void keep_same_term_filters(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Call* call = as<Call>(expression);
    if (call != nullptr && call->name == "sameTerm" && is_call(call->arguments[0], {"COALESCE"}) &&
        !is_written(expression)) {
      expression = operation("=", call->arguments[0], call->arguments[1]);
      return;
    }
    if (call == nullptr || call->name != "sameTerm") return;
    const auto is_string = [&](const Expression& side) {
      return value_of(side, known).is(kString);
    };
    const bool has_string =
        is_written(expression) && std::ranges::any_of(call->arguments, is_string);
    if ((!has_string && !std::ranges::all_of(call->arguments, kIs<Term>)) ||
        (std::ranges::count(call->arguments, nullptr, variable_name) != 1 &&
         !is_written(expression)))
      return;
    const Expression are_equal = operation("=", built_in("COALESCE", call->arguments[0]),
                                           built_in("COALESCE", call->arguments[1]));
    const auto is_node = [&](const Expression& side) {
      return value_of(side, known).is(kResource);
    };
    expression = has_string || std::ranges::any_of(call->arguments, is_node)
                     ? are_equal
                     : operation("&&", are_equal, expression);
  });
}

// `BOUND` and COUNT may mistake whether a column of a sub-select has a value. `BOUND` of a computed
// variable trips the optimiser.
void test_for_null(Adaptation& adaptation) {
  each<Query>(adaptation.query, [](Query& query) {
    if (!contains<Query>(query.where)) return;
    for (Aggregate* total : aggregates_of(query)) {
      if (total->name == "COUNT" && !total->distinct && !total->arguments.empty())
        total->arguments[0] = built_in("COALESCE", total->arguments[0]);
    }
  });
  each<Expression>(adaptation.query, [](Expression& test) {
    if (is_call(test, {"BOUND"}))
      test = operation("=", custom("bif:isnull", as<Call>(test)->arguments), integer(0));
  });
}

// A computed boolean is the integer 0 or 1.
void type_booleans(Adaptation& adaptation) {
  const auto rewrite = [](Expression& value) {
    if (gives_boolean(value)) value = custom(xsd("boolean"), {value});
  };
  each<Bind>(adaptation.query, [&](Bind& bind) { rewrite(bind.value); });
  each<Selection>(adaptation.query, [&](Selection& selection) {
    if (selection.value) rewrite(*selection.value);
  });
}

// There is no BNODE, and RAND and UUID are drawn once for a whole query. Virtuoso's own `rnd` is
// drawn anew for each row if it is given the row's variables, and an IRI under `nodeID://` is a
// blank node.
void draw_for_each_row(Adaptation& adaptation) {
  const auto rewrite = [](auto& node, const Columns& row) {
    const auto draw = [&](std::uint64_t below) {
      std::vector<Expression> arguments{{integer(below)}};
      for (const std::string& name : row) arguments.push_back({variable(name)});
      return custom("bif:rnd", std::move(arguments));
    };
    // Equal calls would be taken for one, so each has a range of its own.
    std::uint64_t calls = 0;
    const auto digits = [&](std::uint64_t least) {
      return built_in("STR", operation("+", integer(least), draw(9 * least - ++calls)));
    };
    const auto uuid = [&](const char* start) {
      return built_in("CONCAT", string_literal(start), digits(10'000'000), string_literal("-"),
                      digits(1000), string_literal("-4"), digits(100), string_literal("-8"),
                      digits(100), string_literal("-"), digits(100'000), digits(100'000));
    };
    walk<Expression>(node, [&](Expression& expression) {
      const Call* call = as<Call>(expression);
      if (call == nullptr || call->kind != Call::Kind::BuiltIn) return call != nullptr;
      if (call->name == "RAND") {
        expression =
            operation("/", draw(1'000'000'000), Term{Term::Kind::Literal, "1e9", xsd("double")});
      } else if (call->name == "BNODE" && call->arguments.empty()) {
        expression = built_in("IRI", built_in("CONCAT", string_literal("nodeID://b"),
                                              digits(100'000'000), digits(100'000'000)));
      } else if (call->name.ends_with("UUID")) {
        expression = call->name == "UUID" ? built_in("IRI", uuid("urn:uuid:")) : uuid("");
      }
      return true;
    });
  };
  each<Query>(adaptation.query, [&](Query& select) {
    const Columns row = is_grouped(select) ? group_variables(select) : in_scope(select.where);
    rewrite(select.projection, row);
    rewrite(select.order_by, row);
  });
  each<Group>(adaptation.query, [&](Group& group) {
    for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
      const auto is_drawn = [](const Call& call) {
        return call.name == "RAND" || call.name == "BNODE" || call.name.ends_with("UUID");
      };
      if (!is<Bind, Filter>(*at) || !contains<Call>(*at, is_drawn)) continue;
      rewrite(*at,
              in_scope(Group{{group.elements.begin(), is<Bind>(*at) ? at : group.elements.end()}}));
    }
  });
}

// Doubles are printed with six digits, though stored whole. STR gives sixteen.
void fetch_doubles_as_text(Adaptation& adaptation) {
  Query& query = adaptation.query;
  if (!adaptation.is_fetched || query.form != Query::Form::Select) return;
  const Shape shape = adaptation.shapes.of(query);
  for (const Selection& selection : std::vector(query.projection)) {
    const std::string& column = selection.target.text;
    const bool has_text = column.ends_with(kExactSuffix) ||
                          has(columns_of(query), column + std::string(kExactSuffix));
    if (has_text || shape[column].is(~kDouble)) continue;
    // After grouping, Virtuoso does not let one selected expression use another.
    const Expression value =
        selection.value && is_grouped(query) ? *selection.value : Expression{selection.target};
    query.projection.push_back(
        {variable(column + std::string(kExactSuffix)), built_in("STR", value)});
  }
}

}  // namespace sparqal::emit::virtuoso
