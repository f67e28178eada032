#include "tests/reword/draft.hpp"

#include "compiler/check/check.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/operators.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal::reword {
namespace {

template <class Root>
bool has_delicate_query(const Root& root) {
  const auto is_delicate = [](const Query& query) {
    const bool has_no_columns = query.form == Query::Form::Select && columns_of(query).empty();
    return has_no_columns || !query.dataset.empty() || query.values || counts_distinct_rows(query);
  };
  return has_operator(root) || contains<Service>(root) || contains<Query>(root, is_delicate) ||
         contains<GroupKey>(root, &GroupKey::grouping) ||
         contains<Aggregate>(root, [](const Aggregate& a) { return a.name == "GROUP_CONCAT"; }) ||
         contains<Call>(root, [](const Call& c) { return c.name == "UNNEST" || is_foreign(c); });
}

/// Without `+=`, `-=`, `EMPTY` and picked columns.
void put_in_the_papers_words(Block& block) {
  expand_changes(block);
  each<Element>(block, [](Element& element) {
    const Read* rows = as<Read>(element);
    if (rows == nullptr || !rows->is_picked) return;
    std::vector<std::pair<std::string, Term>> names;
    for (const Read::Binding& cell : rows->bindings) names.emplace_back(cell.column, cell.variable);
    element = {renamed({rows->table}, names)};
  });
  each<Ask>(block, [](Ask& test) {
    if (!test.expected) test = {ask(group_of(filter_not_exists(test.query.where)))};
  });
  resolve_columns(block);
}

Shapes shapes_of(Procedure procedure, const Options& options) {
  expand(procedure, options);
  each_query(procedure.body, normalise);
  return Shapes(procedure.body);
}

}  // namespace

Procedure checked(const Source& source, const Options& options) {
  Procedure procedure = parse(source, options.prologue);
  const auto has_several_tests = [](const Loop& loop) {
    const auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
    return !loop.alternatives.empty() || (fixpoint != nullptr && !fixpoint->others.empty());
  };
  const auto is_beyond = [](const Statement& s) {
    return is<Invocation, Branch>(s) && !is_shortcut(s);
  };
  if (contains<Statement>(procedure.body, is_beyond) ||
      contains<Loop>(procedure.body, has_several_tests))
    throw OptionError("a source with `CALL`, `IF` or a loop of several tests cannot be reworded");
  std::vector<Diagnostic> warnings;
  check(procedure, options, true, warnings);
  put_in_the_papers_words(procedure.body);
  return procedure;
}

bool assigns_graphs(const Block& block) {
  return writes_graphs(block) || contains<Statement>(block, kIs<Recursion, Branch>);
}

bool stays_as_written(const Statement& statement) {
  if (const Loop* loop = as<Loop>(statement)) return has_delicate_query(loop->until);
  return contains<Mapping>(statement) || has_delicate_query(statement);
}

std::vector<Query*> open_queries(Statement& statement) {
  std::vector<Query*> queries;
  walk<Statement>(statement, [&](Statement& inner) {
    const Return* result = as<Return>(inner);
    if (stays_as_written(inner) || (result != nullptr && result->keeps_order)) return false;
    each_own_query(inner, [&](Query& query) { queries.push_back(&query); });
    return true;
  });
  return queries;
}

Draft::Draft(const Source& source, const Options& options, Dice& dice)
    : procedure(checked(source, options)), shapes(shapes_of(procedure, options)), dice(dice) {
  for (Query* query : queries()) normalise(*query);
}

std::vector<Query*> Draft::queries() {
  std::vector<Query*> all;
  for (Statement& statement : procedure.body)
    std::ranges::copy(open_queries(statement), std::back_inserter(all));
  return all;
}

std::vector<Place> Draft::groups() {
  std::vector<Place> places;
  for (Query* whole : queries()) {
    places.push_back({&whole->where, whole});
    walk_scopes(*whole, [&](Element& element, const Scope& scope) {
      if (Query* select = as<Query>(element)) {
        places.push_back({&select->where, whole, scope});
        return true;
      }
      walk<Group>(element, [&](Group& group) {
        places.push_back({&group, whole, scope.inside(element), is<Optional>(element)});
        return false;
      });
      return true;
    });
  }
  return places;
}

std::vector<Query*> Draft::selects() {
  std::vector<Query*> found;
  for (Query* whole : queries()) {
    if (whole->form == Query::Form::Select) found.push_back(whole);
    walk_scopes(*whole, [&](Element& element, const Scope& scope) {
      if (is<Query>(element) && scope.is_independent()) found.push_back(as<Query>(element));
      return true;
    });
  }
  return found;
}

NameSupply Draft::variable_names() const {
  Names taken = mentioned(procedure.body);
  for (const Parameter& parameter : procedure.parameters) taken.insert(parameter.name.text);
  return NameSupply(std::move(taken));
}

}  // namespace sparqal::reword
