#include "emit/sparql/stores/work_around.hpp"

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/context.hpp"

namespace sparqal::emit {

void Adaptation::refuse(Span place, std::string_view shape, std::string hint) const {
  refuse_unproven(context.sparql, context.warnings, place.length > 0 ? place : span, shape,
                  std::move(hint));
}

void Adaptation::each_whole_expression(
    const std::function<void(Expression&, const Variables&, bool)>& f) const {
  struct Place {
    Expression* expression;
    Variables known;
    bool is_condition;
  };
  // All are found first, since what `f` writes may hide from the analysis what a variable holds.
  std::vector<Place> places;
  const auto visit = [&](auto& node, const Variables& known, bool is_condition = false) {
    walk<Expression>(node, [&](Expression& expression) {
      Place& place = places.emplace_back(Place{&expression, {}, is_condition});
      // What the group does not bind may still come from outside it.
      for (const std::string& name : mentioned(expression))
        place.known[name] = known.contains(name) ? known.at(name) : Value::of(kUnbound | kBound);
      return false;
    });
  };
  const auto visit_modifiers = [&](Query& select) {
    const Variables known = shapes.of(select.where).variables;
    visit(select.group_by, known);
    visit(select.projection, known);
    visit(select.having, known, true);
    visit(select.order_by, known);
  };
  each_local_group(query, [&](Group& group, bool /*in_default_graph*/) {
    std::optional<Variables> known;
    for (Element& element : group.elements) {
      if (Query* select = as<Query>(element)) visit_modifiers(*select);
      if (!is<Filter, Bind>(element)) continue;
      if (!known) known = shapes.unfiltered(group.elements).variables;
      visit(element, *known, is<Filter>(element));
    }
  });
  visit_modifiers(query);
  for (const Place& place : places) f(*place.expression, place.known, place.is_condition);
}

void Adaptation::each_expression(
    const std::function<void(Expression&, const Variables&)>& f) const {
  const std::function<void(Expression&, const Variables&)> inside_out =
      [&](Expression& expression, const Variables& known) {
        for (Expression& argument : arguments_of(expression)) inside_out(argument, known);
        f(expression, known);
      };
  each_whole_expression([&](Expression& expression, const Variables& known, bool /*is_condition*/) {
    inside_out(expression, known);
  });
}

void rebuild(Group& group, const std::function<void(Group&, Element)>& add) {
  std::vector<Element> filters;
  for (Element& element : std::exchange(group.elements, {})) {
    if (is<Filter>(element)) filters.push_back(std::move(element));
    else add(group, std::move(element));
  }
  std::ranges::move(filters, std::back_inserter(group.elements));
}

Expression is_string(const Expression& value) {
  return operation("&&", built_in("isLiteral", value),
                   operation("=", built_in("DATATYPE", value), iri(xsd("string"))));
}

}  // namespace sparqal::emit
