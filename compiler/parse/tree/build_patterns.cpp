#include <fmt/core.h>

#include "compiler/parse/escapes.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::parsing {

Group Builder::build(Parser::GroupContext* group) {
  if (group->subSelect() != nullptr) return group_of(build(group->subSelect()));
  Group result;
  for (antlr4::tree::ParseTree* child : group->children) {
    if (auto* block = dynamic_cast<Parser::TriplesBlockContext*>(child)) {
      for (Triple& triple : build(block)) append(result, std::move(triple));
    } else if (auto* element = dynamic_cast<Parser::ElementContext*>(child)) {
      result.elements.push_back(build(element));
    }
  }
  return result;
}

Element Builder::build(Parser::ElementContext* element) {
  if (element->standardElement() != nullptr) return build(element->standardElement());
  if (Parser::UnnestContext* unnest = element->unnest()) {
    const Call each{Call::Kind::BuiltIn,
                    "UNNEST",
                    {build(unnest->expression())},
                    false,
                    span_of(unnest->start)};
    return {Bind{{each}, plain_variable(unnest->VARIABLE())}};
  }
  if (element->rows() != nullptr) return build(element->rows());
  return {include(element->SUBQUERY_NAME())};
}

Element Builder::build(Parser::RowsContext* rows) {
  Read result = build(rows->name());
  result.is_picked = !rows->pick().empty();
  for (Parser::PickContext* picked : rows->pick())
    pick(result, picked->VARIABLE().front(), picked->VARIABLE().back());

  // A read binds each column once, so a sub-select makes any copies.
  Read once = result;
  once.bindings.clear();
  Query copies{.span = result.span};
  for (const Read::Binding& cell : result.bindings) {
    if (!has(once.bindings, cell.column, &Read::Binding::column)) once.bindings.push_back(cell);
    const Term& first =
        std::ranges::find(once.bindings, cell.column, &Read::Binding::column)->variable;
    copies.projection.push_back(selection({first}, cell.variable));
  }
  if (once == result) return {std::move(result)};
  copies.where = group_of(std::move(once));
  return {std::move(copies)};
}

void Builder::pick(Read& rows, Terminal* column, Terminal* name) {
  Term bound = plain_variable(name);
  if (has(rows.bindings, bound, &Read::Binding::variable)) {
    throw SourceError(Fault::VariableAlreadyBound, bound.span,
                      fmt::format("`?{}` is listed twice", bound.text),
                      "give each column a name of its own");
  }
  // A message is about the column, which the table may lack.
  bound.span = span_of(column);
  rows.bindings.push_back({unescape_name(text_of(column).substr(1), bound.span), bound});
}

Element Builder::build(Parser::StandardElementContext* element) {
  if (element->K_FILTER() != nullptr) return {Filter{build(element->constraint())}};
  if (element->K_BIND() != nullptr) {
    return {Bind{build(element->expression()), plain_variable(element->VARIABLE())}};
  }
  if (element->inlineData() != nullptr) return {build(element->inlineData())};

  const Term name = element->resource() != nullptr ? build(element->resource()) : Term{};
  std::vector<Group> groups = build_all(element->group());
  if (groups.size() > 1) return {Union{std::move(groups)}};
  Group& pattern = groups.front();
  if (element->K_OPTIONAL() != nullptr) return {Optional{std::move(pattern)}};
  if (element->K_MINUS() != nullptr) return {Minus{std::move(pattern)}};
  if (element->K_GRAPH() != nullptr) return {Graph{name, std::move(pattern)}};
  if (element->K_SERVICE() != nullptr) {
    return {Service{name, std::move(pattern), element->K_SILENT() != nullptr}};
  }
  // The braces around a sub-select are its own.
  if (Query* select = sole<Query>(pattern)) return {std::move(*select)};
  return {std::move(pattern)};
}

Values Builder::build(Parser::InlineDataContext* data) {
  Values values;
  std::set<std::string> seen;
  for (Terminal* name : data->VARIABLE()) {
    values.variables.push_back(plain_variable(name));
    if (seen.insert(values.variables.back().text).second) continue;
    throw SourceError(Fault::BadValuesRow, span_of(name),
                      fmt::format("`VALUES` lists `{}` twice", text_of(name)));
  }
  for (Parser::CellContext* cell : data->cell()) values.rows.push_back({build(cell)});
  for (Parser::RowContext* row : data->row()) {
    values.rows.push_back(build_all(row->cell()));
    if (values.rows.back().size() == values.variables.size()) continue;
    throw SourceError(Fault::BadValuesRow, span_of(row),
                      fmt::format("this row is {} wide, but the list of variables is {} wide",
                                  values.rows.back().size(), values.variables.size()),
                      "`UNDEF` leaves a cell unbound");
  }
  return values;
}

std::optional<Term> Builder::build(Parser::CellContext* cell) {
  if (cell->term() == nullptr) return std::nullopt;
  Term term = build(cell->term());
  if (!term.is_variable()) return term;
  throw SourceError(Fault::BadValuesRow, term.span, "a variable cannot be a value in `VALUES`",
                    "use `BIND`, or declare a constant with `PARAM`");
}

}  // namespace sparqal::parsing
