#include "compiler/optimise/incremental/accumulation.hpp"

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/incremental/novelty_tests.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The selection with the MIN or MAX, if the query is of the form "best value per key".
const Selection* best_selection(const Query& query) {
  if (query.group_by.empty() || !query.having.empty() || query.is_sliced() || query.values)
    return nullptr;
  const Columns keys = group_variables(query);
  if (keys.size() != query.group_by.size()) return nullptr;

  const Selection* best = nullptr;
  Names selected;
  for (const Selection& selection : query.projection) {
    if (const std::string* copied = copied_variable(selection)) {
      if (!has(keys, *copied)) return nullptr;
      selected.insert(*copied);
      continue;
    }
    const auto* aggregate = as<Aggregate>(*selection.value);
    if (best != nullptr || aggregate == nullptr) return nullptr;
    if (aggregate->name != "MIN" && aggregate->name != "MAX") return nullptr;
    best = &selection;
  }
  return selected.size() == keys.size() ? best : nullptr;
}

/// The rows that a "best value per key" query chooses from.
Query candidates_of(Query query) {
  query.where = group_of(std::move(query.where));
  for (GroupKey& key : std::exchange(query.group_by, {})) {
    if (key.alias) append(query.where, Bind{std::move(key.value), *key.alias});
  }
  for (Selection& selection : query.projection) {
    if (!selection.value || !is<Aggregate>(*selection.value)) continue;
    selection.value = Expression(as<Aggregate>(*selection.value)->arguments.at(0));
  }
  query.distinct = false;
  return query;
}

/// Takes a pattern apart into steps.
class Splitter {
 public:
  Splitter(const Head& head, const Shapes& shapes) : head_(head), shapes_(shapes) {}

  void split(Step step) {
    step.pattern = simplified(std::move(step.pattern), head_.variables(), shapes_);
    if (Union* alternatives = sole<Union>(step.pattern)) {
      for (Group& branch : alternatives->branches)
        split({std::move(branch), step.had_novelty_test, step.needs_key});
    } else if (take_novelty_test(step, head_, shapes_) || open_sub_select(step.pattern)) {
      split(std::move(step));
    } else if (step.pattern != no_rows()) {
      steps.push_back(std::move(step));
    }
  }

  std::vector<Step> steps;

 private:
  /// A set of sets is a set, and the least of least values is the least.
  bool open_sub_select(Group& pattern) const {
    Query* inner = sole<Query>(pattern);
    if (inner == nullptr) return false;
    if (inner->distinct && is_row_wise(*inner)) {
      inner->distinct = false;
      return true;
    }
    const Selection* best = best_selection(*inner);
    if (best == nullptr || best->target.text != head_.offer ||
        as<Aggregate>(*best->value)->name != head_.aggregate) {
      return false;
    }
    *inner = candidates_of(std::move(*inner));
    return true;
  }

  const Head& head_;
  const Shapes& shapes_;
};

/// Whether the expression is `name`, with terms that do not mention it added or subtracted.
bool adds_to(const Expression& expression, const std::string& name) {
  if (const std::string* lone = variable_name(expression)) return *lone == name;
  const Call* call = as<Call>(expression);
  if (call == nullptr || call->kind != Call::Kind::Operator || call->arguments.size() != 2)
    return false;
  if (call->name == "-") return adds_to(call->arguments[0], name);
  return call->name == "+" &&
         (adds_to(call->arguments[0], name) || adds_to(call->arguments[1], name));
}

}  // namespace

Columns Head::variables() const { return in_scope(Element{rows_of(table)}); }

Read Head::rows_of(const std::string& source) const {
  Read rows = read(source, columns);
  rename(rows, {{best, offer}});
  return rows;
}

Query Head::combine(std::vector<Group> steps) const {
  Query query = select(columns, union_of(std::move(steps)));
  query.distinct = is_set();
  if (is_set()) return query;
  for (const std::string& column : key) query.group_by.push_back({{variable(column)}});
  for (Selection& selection : query.projection) {
    if (selection.target.text == best)
      selection.value = sparqal::aggregate(aggregate, variable(offer));
  }
  return query;
}

std::optional<Accumulation> as_accumulation(const std::string& table, const Query& query,
                                            const Shapes& shapes) {
  Head head{table, columns_of(query), columns_of(query)};
  if (!can_be_nested(query) || head.columns.empty()) return std::nullopt;
  if (const Selection* best = best_selection(query)) {
    head.aggregate = as<Aggregate>(*best->value)->name;
    head.best = best->target.text;
    head.offer = NameSupply(mentioned(query)).fresh("offer");
    std::erase(head.key, head.best);
  } else if (!is_row_wise(query)) {
    return std::nullopt;
  }

  Accumulation accumulation{head, steps_of(query, head, shapes)};
  accumulation.keeps_rows = std::erase_if(accumulation.steps, [&](const Step& step) {
                              return !step.had_novelty_test && offered_table(step, head) == table;
                            }) > 0;
  return accumulation;
}

std::vector<Step> steps_of(const Query& rows, const Head& head, const Shapes& shapes) {
  Splitter splitter(head, shapes);
  splitter.split({group_of(as_sub_select(rows, head.rows_of(head.table)))});
  return std::move(splitter.steps);
}

std::optional<std::string> offered_table(const Step& step, const Head& head) {
  const Read* read = sole<Read>(step.pattern);
  if (read == nullptr || !std::ranges::is_permutation(read->bindings, head.rows_of("").bindings)) {
    return std::nullopt;
  }
  return read->table;
}

bool is_monotone(const Step& step, const Head& head) {
  if (!is_positive_in(step.pattern, head.table)) return false;
  if (head.is_set() || !reads(step.pattern, head.table)) return true;

  Mentions mentions = count_mentions(step.pattern);
  const auto is_passed_on = [&](const std::string& name) {
    if (has(head.key, name)) return false;
    if (mentions[name] == 1) return true;
    return mentions[name] == 2 && mentions[head.offer] == 1 &&
           contains<Bind>(step.pattern, [&](const Bind& bind) {
             return bind.target.text == head.offer && adds_to(bind.value, name);
           });
  };
  return !contains<Read>(step.pattern, [&](const Read& read) {
    return read.table == head.table && std::ranges::any_of(read.bindings, [&](const auto& binding) {
             return binding.column == head.best && !is_passed_on(binding.variable.text);
           });
  });
}

bool same_step(const Step& first, const Step& second, const Head& head) {
  return !first.had_novelty_test && !second.had_novelty_test &&
         with_canonical_names(first.pattern, head.variables()) ==
             with_canonical_names(second.pattern, head.variables());
}

}  // namespace sparqal
