#include <fmt/core.h>

#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::parsing {

Query Builder::build(Parser::QueryContext* query) {
  Query result{.span = span_of(query->start)};
  if (query->selectClause() != nullptr) add(query->selectClause(), result);
  if (query->construct() != nullptr) add(query->construct(), result);
  if (query->describe() != nullptr) add(query->describe(), result);
  if (query->K_ASK() != nullptr) result.form = Query::Form::Ask;
  add(query->dataset(), result);
  if (query->whereClause() != nullptr) result.where = build(query->whereClause());
  add(query->modifiers(), result);
  return result;
}

Query Builder::build(Parser::SubSelectContext* select) {
  Query result{.span = span_of(select->start)};
  add(select->selectClause(), result);
  result.where = build(select->whereClause());
  add(select->modifiers(), result);
  return result;
}

void Builder::add(Parser::SelectClauseContext* clause, Query& query) {
  query.distinct = clause->K_DISTINCT() != nullptr;
  query.reduced = clause->K_REDUCED() != nullptr;
  query.star = clause->star != nullptr;
  for (Parser::SelectionContext* item : clause->selection()) {
    Selection selection{plain_variable(item->VARIABLE())};
    if (item->expression() != nullptr) selection.value = build(item->expression());
    query.projection.push_back(std::move(selection));
  }
}

void Builder::add(Parser::ConstructContext* clause, Query& query) {
  query.form = Query::Form::Construct;
  query.constructed = build(clause->triplesTemplate());
  add(clause->dataset(), query);
  if (clause->whereClause() != nullptr) {
    query.where = build(clause->whereClause());
    return;
  }
  for (const Triple& triple : query.constructed) append(query.where, triple);
}

void Builder::add(Parser::DescribeContext* clause, Query& query) {
  query.form = Query::Form::Describe;
  query.star = clause->star != nullptr;
  query.described = build_all(clause->resource());
  add(clause->dataset(), query);
  if (clause->whereClause() != nullptr) query.where = build(clause->whereClause());
}

void Builder::add(const std::vector<Parser::DatasetContext*>& clauses, Query& query) {
  for (Parser::DatasetContext* clause : clauses) {
    Term graph = build(clause->resource());
    if (graph.is_variable()) {
      throw SourceError(Fault::UnexpectedToken, graph.span, "`FROM` takes an IRI, not a variable",
                        "use `GRAPH`, or declare a constant with `PARAM`");
    }
    auto& graphs = clause->K_NAMED() != nullptr ? query.dataset.named : query.dataset.defaults;
    graphs.push_back(std::move(graph));
  }
}

void Builder::add(Parser::ModifiersContext* modifiers, Query& query) {
  for (Parser::GroupKeyContext* key : modifiers->groupKey()) {
    if (key->groupingSets() != nullptr) add(key->groupingSets(), query);
    else query.group_by.push_back(build(key->standardGroupKey()));
  }
  query.having = build_all(modifiers->constraint());
  query.order_by = build_all(modifiers->sortKey());
  if (modifiers->limit() != nullptr) query.limit = build(modifiers->limit()->count());
  if (modifiers->offset() != nullptr) query.offset = build(modifiers->offset()->count());
  if (modifiers->inlineData() != nullptr) query.values = build(modifiers->inlineData());
}

GroupKey Builder::build(Parser::StandardGroupKeyContext* key) {
  if (key->call() != nullptr) return {build(key->call())};
  if (key->expression() == nullptr) return {{variable_or_parameter(key->VARIABLE())}};
  GroupKey result{build(key->expression())};
  if (key->VARIABLE() != nullptr) result.alias = plain_variable(key->VARIABLE());
  return result;
}

SortKey Builder::build(Parser::SortKeyContext* key) {
  if (key->VARIABLE() != nullptr) return {{variable_or_parameter(key->VARIABLE())}};
  if (key->constraint() != nullptr) return {build(key->constraint())};
  return {build(key->expression()), key->K_DESC() != nullptr};
}

Term Builder::build(Parser::CountContext* count) {
  if (count->INTEGER() != nullptr) return number(text_of(count), span_of(count));
  Term term = variable_or_parameter(count->VARIABLE());
  if (!term.is_variable()) return term;
  throw SourceError(Fault::BadCount, term.span, "a count is a whole number, not a variable",
                    fmt::format("to set it from outside, declare `PARAM ${};`", term.text));
}

}  // namespace sparqal::parsing
