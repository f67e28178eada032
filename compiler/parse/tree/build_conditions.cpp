#include <fmt/core.h>

#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::parsing {
namespace {

/// A pattern that has a match if the test holds.
Group matches_of(Ask test) {
  Query& query = test.query;
  Group pattern = query.where;
  if (query != Query{.form = query.form, .dataset = query.dataset, .where = pattern}) {
    query.form = Query::Form::Select;
    query.projection = {{variable(NameSupply(mentioned(query)).fresh("any")), {{boolean(true)}}}};
    query.dataset = {};
    pattern = group_of(std::move(query));
  }
  return test.expected ? pattern : group_of(filter_not_exists(std::move(pattern)));
}

Ask any_of(std::vector<Ask> tests) {
  if (tests.size() == 1) return std::move(tests[0]);
  std::optional<Dataset> dataset;
  std::vector<Group> branches;
  for (Ask& test : tests) {
    if (contains<Element>(test, kIs<Triple, Graph>)) {
      if (dataset && *dataset != test.query.dataset) {
        throw SourceError(Fault::BadCondition, test.query.span,
                          "the queries of one `IF` must have the same `FROM`",
                          "ask the second in an `ELSE IF`");
      }
      dataset = test.query.dataset;
    }
    branches.push_back(matches_of(std::move(test)));
  }
  Ask any{ask(union_of(std::move(branches)))};
  any.query.dataset = dataset.value_or(Dataset{});
  return any;
}

void refuse_unclear_while(Parser::LoopContext* loop) {
  const std::vector<Parser::ConditionContext*> conditions = loop->conditions()->condition();
  const char* test = conditions.size() > 1                    ? "... OR ..."
                     : conditions[0]->K_EMPTY() != nullptr    ? "EMPTY(...)"
                     : conditions[0]->localQuery() != nullptr ? "ASK ..."
                                                              : nullptr;
  if (loop->K_WHILE() == nullptr || test == nullptr) return;
  throw SourceError(
      Fault::WhileAsk, span_of(loop->K_WHILE()),
      fmt::format("`WHILE ({})` could mean both to go on and to stop when it is true", test),
      fmt::format("write `UNTIL ({})` with the condition that ends the loop", test));
}

}  // namespace

Loop Builder::build(Parser::LoopContext* loop) {
  Loop result{
      .body = build(loop->block()),
      .until_span = span_of(loop->K_UNTIL() != nullptr ? loop->K_UNTIL() : loop->K_WHILE())};
  refuse_unclear_while(loop);
  result.alternatives = build_all(loop->conditions()->condition());
  add_named_subqueries(result.body);
  result.until = std::move(result.alternatives.front());
  result.alternatives.erase(result.alternatives.begin());
  return result;
}

void Builder::add(Parser::ConditionalContext* conditional, Block& block) {
  std::vector<Ask> tests;
  for (Parser::ConditionContext* written : conditional->conditions()->condition()) {
    Condition condition = build(written);
    if (!std::holds_alternative<Ask>(condition)) {
      throw SourceError(Fault::BadCondition, span_of(written->start),
                        fmt::format("`{}` can only end a loop", text_of(written->start)),
                        "`IF` takes an `ASK` query or `EMPTY(name)`");
    }
    tests.push_back(std::get<Ask>(std::move(condition)));
  }
  add_named_subqueries(block);
  Branch branch{any_of(std::move(tests)), build(conditional->block(0))};
  if (conditional->block().size() > 1) branch.otherwise = build(conditional->block(1));
  if (conditional->conditional() != nullptr) add(conditional->conditional(), branch.otherwise);
  block.push_back({std::move(branch), span_of(conditional)});
}

Condition Builder::build(Parser::ConditionContext* condition) {
  if (condition->count() != nullptr) return Times{build(condition->count())};
  if (condition->localQuery() != nullptr)
    return Ask{build(condition->localQuery(), Query::Form::Ask)};
  if (condition->reference() != nullptr) {
    Ask test = is_empty(group_of(build(condition->reference()->name())));
    test.query.span = span_of(condition);
    return test;
  }
  std::vector<Read> compared = build_all(condition->compared());
  return Fixpoint{.rows = compared[0], .others = {compared.begin() + 1, compared.end()}};
}

Read Builder::build(Parser::ComparedContext* compared) {
  if (compared->name() != nullptr) return build(compared->name());
  return {table_of(compared->iri()), {}, span_of(compared)};
}

}  // namespace sparqal::parsing
