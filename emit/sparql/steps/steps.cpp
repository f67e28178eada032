#include "emit/sparql/steps/steps.hpp"

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"
#include "emit/sparql/steps/plain.hpp"
#include "emit/sparql/steps/plain_group.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

/// What a sub-select does not select gets a name that nothing outside it has.
void keep_private(Query& query, NameSupply& names) {
  Mentions all = count_mentions(query);
  each<Query>(query, [&](Query& select) {
    if (&select == &query) return;
    const Columns columns = columns_of(select);
    Renaming own;
    for (const auto& [name, count] : count_mentions(select)) {
      if (has(columns, name) || count >= all[name]) continue;
      own[name] = names.fresh(name);
      all[name] -= count;
    }
    rename(select, own);
  });
}

/// Whether an EXISTS has a LIMIT or OFFSET that matters. That would be refused as a step.
bool tests_slice(const Query& query) {
  return contains<Exists>(query, [](const Exists& test) {
    Group pattern = test.pattern;
    drop_limits(pattern);
    return contains<Query>(pattern, &Query::is_sliced);
  });
}

}  // namespace

Steps::Steps(const Query& query, const Statement& statement, Block* before, NameSupply& tables,
             Shapes& shapes, SparqlContext& context)
    : shapes(shapes),
      distrusts(context.sparql.target.distrusts),
      names(mentioned(query)),
      before_(before),
      tables_(tables),
      learner_(shapes),
      context_(context),
      dataset_(query.dataset),
      stem_(is<Assign>(statement) ? as<Assign>(statement)->table + "_step" : "step"),
      span_(is<Loop>(statement) ? as<Loop>(statement)->until_span : statement.span) {}

Read Steps::assign(Assign step) {
  if (step.table.empty()) step.table = tables_.fresh(stem_);
  step.query.dataset = dataset_;
  learner_.learn(step);
  Read rows = read(step.table, columns_of(step.query));
  before_->push_back({std::move(step), span_});
  return rows;
}

Element Steps::stored(Query rows) {
  if (!has_tables()) return {std::move(rows)};
  const Read table = assign({.query = std::move(rows)});
  context_.changed(span_, fmt::format("a part is computed by itself, as `{}`", table.table));
  return {table};
}

Element Steps::stored(Group pattern) {
  if (sole<Read>(pattern) != nullptr) return std::move(pattern.elements[0]);
  if (Query* rows = sole<Query>(pattern)) return stored(std::move(*rows));
  const Columns columns = in_scope(pattern);
  return stored(select(columns, std::move(pattern)));
}

// The table starts with the one empty row that a failure leaves. A request that succeeds replaces
// it: its first update adds the service's rows to another table, and its second drops the row.
Group Steps::attempted(const Service& service) {
  const Columns columns = in_scope(service.pattern);
  const Term failed = fresh("failed");
  const Query one_row{.projection = {{failed, Expression{integer(1)}}}};
  const Read failure = assign({.query = one_row});
  const Read rows = assign({.query = select(columns, no_rows())});
  assign({.table = rows.table,
          .query = select(columns, group_of(Service{service.name, service.pattern})),
          .mode = Assign::Mode::Append,
          .may_fail = true});
  assign({.table = failure.table, .query = select({failed.text}, no_rows()), .may_fail = true});
  return union_of({group_of(rows, filter_not_exists(group_of(failure))), group_of(failure)});
}

Read Steps::closure(Group first, Group step, const Columns& start, const Term& last,
                    const Term& next) {
  Columns columns = start;
  columns.push_back(last.text);
  const Read frontier = assign({.query = select_distinct(columns, plain(std::move(first), *this))});
  Read reached = assign({.query = select(columns, no_rows())});

  Loop loop{.until = is_empty(group_of(frontier)), .until_span = span_};
  Block* const outside = std::exchange(before_, &loop.body);
  assign({reached.table, copy_of(frontier.table, columns), Assign::Mode::Add, columns});
  Read seen = reached;
  rename(seen, {{last.text, next.text}});
  Query further = select_distinct(
      columns,
      plain(group_of(frontier, std::move(step), filter_not_exists(group_of(seen))), *this));
  rename(further.where, {{last.text, names.fresh(last.text)}, {next.text, last.text}});
  assign({frontier.table, std::move(further)});
  before_ = outside;
  before_->push_back({std::move(loop), span_});
  return reached;
}

bool Steps::can_repeat(Group pattern) const {
  if (has_tables()) return true;
  // Within one query, a service is taken to hold still.
  each<Element>(pattern, [](Element& element) {
    if (const Service* service = as<Service>(element)) element = {Group(service->pattern)};
  });
  return is_deterministic(pattern, shapes);
}

void Steps::refuse(std::string_view shape, std::string hint) const {
  refuse_unproven(context_.sparql, context_.warnings, span_, shape, std::move(hint));
}

void break_into_steps(Algebra& algebra, SparqlContext& context) {
  const Distrust& distrusts = context.sparql.target.distrusts;
  if (!distrusts.graphs) return;
  const bool has_room = context.sparql.strategy == Strategy::Updates && distrusts.stores_steps &&
                        !contains<Assign>(algebra.body, &Assign::is_of_graph);
  Shapes shapes(algebra.body, context.assumed);
  NameSupply tables = table_names(algebra.body);
  const std::size_t notes = context.notes.size();
  if (distrusts.patterns) each<Ask>(algebra.body, unwrap_negation);
  insert_before_each(algebra.body, [&](Statement& statement, Block& before) {
    if (is<Return>(statement) && as<Return>(statement)->keeps_order) return;
    if (distrusts.walks && (!has_room || context.sparql.unroll) &&
        !context.sparql.allows_unproven) {
      each_own_query(statement, [&](Query& query) {
        refuse_walks_to_literals(query, statement.span, before);
      });
    }
    // A store that is only read gets triple patterns, and a result that needs no table.
    if (context.sparql.strategy == Strategy::Remote &&
        (!is<Return>(statement) || contains<Read>(statement)))
      return;
    each_own_query(statement, [&](Query& query) {
      if (uses_extension(query, distrusts)) return;
      Steps steps(query, statement, has_room ? &before : nullptr, tables, shapes, context);
      const bool is_suspect = distrusts.suspects != nullptr && distrusts.suspects(query, shapes);
      const bool must_be_plain =
          distrusts.patterns || (is_suspect && has_room && !tests_slice(query));
      if (must_be_plain && !query.dataset.empty())
        restrict_named_graphs(query, query.dataset.named);
      if (distrusts.patterns || is_suspect) keep_private(query, steps.names);
      put_graphs_on_triples(query, must_be_plain, steps);
      if (must_be_plain) make_plain(query, steps);
    });
  });
  if (context.notes.size() > notes && context.is_on("dead-columns"))
    remove_dead_columns(algebra, context);
}

}  // namespace sparqal::emit
