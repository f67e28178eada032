#include "compiler/optimise/incremental/accumulating_loop.hpp"

#include <fmt/core.h>

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

class AccumulationAnalysis {
 public:
  AccumulationAnalysis(const Site& site, Accumulation accumulation, const Shapes& shapes,
                       const Context& context)
      : site_(site),
        loop_(site.loop()),
        accumulation_(std::move(accumulation)),
        head_(accumulation_.head),
        shapes_(shapes),
        context_(context),
        result_{head_} {}

  std::variant<AccumulatingLoop, std::string> run() && {
    look_at_start();
    result_.is_deterministic = is_deterministic(site_.assign().query, shapes_);
    result_.offers_are_new = novel_helper_steps(site_, accumulation_, shapes_).has_value();
    if (!std::ranges::is_permutation(head_.columns, shapes_.columns(head_.table))) {
      return "its assignments have different columns";
    }
    result_.needs_monotony = !accumulation_.keeps_rows;
    if (result_.needs_monotony && !first_round_keeps_rows())
      return "a round may lose rows of the one before";
    if (head_.is_set() && !site_.assign().query.distinct && !accumulation_.may_drop_duplicates &&
        !is_set_anyway()) {
      return "it may have duplicates; `SELECT DISTINCT` would rule them out";
    }
    if (!result_.starts_keyed && !may_start_keyed())
      return "the rows that it starts with may repeat a key";
    if (std::string reason = check_values(); !reason.empty()) return reason;
    sort_steps();
    return std::move(result_);
  }

 private:
  /// Finds the assignment whose rows the loop starts with, if it is in the same block.
  void look_at_start() {
    const Names key(head_.key.begin(), head_.key.end());
    result_.starts_keyed = shapes_.table(head_.table).has_key_within(key);
    if (!site_.is_carried()) {
      result_.starts_empty = result_.starts_keyed = true;
      return;
    }
    TableCounts since = count_assignments(loop_);
    for (std::size_t i = site_.loop_index; i-- > 0;) {
      const Assign* first = as<Assign>(site_.block[i]);
      if (first != nullptr && first->table == head_.table && first->mode == Assign::Mode::Replace) {
        const Shape shape = shapes_.of(first->query);
        result_.start = site_.block[i].span;
        result_.starts_empty = shape.has_no_rows;
        result_.starts_keyed = shape.has_key_within(key);
        if (can_be_nested(first->query) && !reads_any(*first, since) &&
            is_deterministic(first->query, shapes_)) {
          first_steps_ = steps_of(first->query, head_, shapes_);
        }
        return;
      }
      const TableCounts assigned = count_assignments(site_.block[i]);
      if (assigned[head_.table] > 0) return;
      for (const std::string& table : assigned.tables()) since.add(table);
    }
  }

  [[nodiscard]] bool all_monotone() const {
    return std::ranges::all_of(accumulation_.steps, [&](const Step& step) {
      return is_monotone(step, head_) && depends_only_on(head_.table, step, loop_, shapes_);
    });
  }

  static bool is_among(const Step& step, const std::vector<Step>& steps, const Head& head) {
    return std::ranges::any_of(steps,
                               [&](const Step& other) { return same_step(step, other, head); });
  }

  /// Nothing but the table's final rows shows how many rounds there were, and what each one saw.
  [[nodiscard]] bool is_alone() const {
    return loop_.body.size() == 1 &&
           (site_.ends_at_its_fixpoint() || std::holds_alternative<Times>(loop_.until));
  }

  /// If the first round loses nothing and the steps are monotone, no later round does.
  [[nodiscard]] bool first_round_keeps_rows() const {
    const auto is_repeated = [&](const Step& step) {
      return is_among(step, accumulation_.steps, head_);
    };
    const auto is_steady = [&](const Step& step) {
      return !step.had_novelty_test && (head_.is_set() || is_monotone(step, head_));
    };
    return result_.is_deterministic && std::ranges::all_of(accumulation_.steps, is_steady) &&
           (result_.starts_empty ||
            (first_steps_ && std::ranges::all_of(*first_steps_, is_repeated)));
  }

  /// A plain UNION of a set and a set of rows that it lacks.
  [[nodiscard]] bool is_set_anyway() const {
    const Union* both = sole<Union>(site_.assign().query.where);
    if (both == nullptr || both->branches.size() != 2 || !accumulation_.keeps_rows ||
        !result_.starts_keyed || accumulation_.steps.empty()) {
      return false;
    }
    const auto is_set_or_table = [&](const Group& branch) {
      Query rows = site_.assign().query;
      rows.where = branch;
      const Read* read = sole<Read>(branch);
      return (read != nullptr && read->table == head_.table) || shapes_.of(rows).is_set();
    };
    return std::ranges::all_of(both->branches, is_set_or_table) &&
           (result_.offers_are_new ||
            std::ranges::all_of(accumulation_.steps, &Step::had_novelty_test));
  }

  /// Whether nothing changes if repeated keys are removed before the first round.
  [[nodiscard]] bool may_start_keyed() const {
    if (!head_.is_set()) return is_alone() && all_monotone();
    if (accumulation_.may_drop_duplicates) return true;
    const std::span earlier(loop_.body.data(), site_.body_index);
    const auto is_counted = [&](const Query& select) {
      return !is_row_wise(select) && reads(select, head_.table);
    };
    return !reads(earlier, head_.table) && result_.is_deterministic &&
           !contains<Query>(site_.assign().query.where, is_counted);
  }

  std::string check_values() {
    Shape rows = shapes_.table(head_.table);
    for (const Step& step : accumulation_.steps) {
      const Shape offered = shapes_.of(step.pattern);
      for (const std::string& column : head_.columns) {
        rows.variables[column].include(offered[column == head_.best ? head_.offer : column]);
      }
    }
    for (const std::string& column : head_.key) {
      if (context_.can_rely_on(rows.variables[column], kBound, result_.needed)) continue;
      return fmt::format("`?{}` may be unbound", column);
    }
    if (head_.is_set()) return "";

    // Within one of these kinds, a comparison agrees with MIN and MAX.
    const Value& best = rows.variables[head_.best];
    for (const bool proven : {true, false}) {
      if (!proven && may_be_strings(best) &&
          context_.can_rely_on(best, kComparable, result_.needed))
        return "";
      for (const Kinds kind : {kNumber, kIri, kString}) {
        // `<` on two IRIs is an error, so a test in the source that uses it is no test for gains.
        if (kind == kIri && std::ranges::any_of(accumulation_.steps, &Step::had_novelty_test))
          continue;
        if (proven ? !best.is(kind) : !context_.can_rely_on(best, kind, result_.needed)) continue;
        result_.best_kind = kind;
        return "";
      }
    }
    return fmt::format("the values of `?{}` may not be comparable", head_.best);
  }

  /// What is copied from one place may as well be all strings as all numbers. Where only numbers
  /// can take several steps a round, it takes a count to say that they are not.
  bool may_be_strings(const Value& best) {
    if (best.own != 0 || best.origins.size() != 1 || !best.conditions.empty() ||
        best.is(kComparable) || best.origins.begin()->is_subject)
      return false;
    if (!context_.options.back_end.writing_dominates) return true;
    result_.doubted = Counted{best.origins.begin()->predicate};
    const auto count = context_.options.statistics.find(*result_.doubted);
    return count != context_.options.statistics.end() &&
           count->second.numbers < count->second.triples;
  }

  void sort_steps() {
    const bool may_seed = is_alone() && site_.runs_to_its_fixpoint() && all_monotone();
    for (Step& step : accumulation_.steps) {
      const bool is_constant = !reads(step.pattern, head_.table) && !step.needs_key &&
                               depends_only_on(head_.table, step, loop_, shapes_);
      if (is_constant && first_steps_ && is_among(step, *first_steps_, head_)) continue;
      (is_constant && may_seed ? result_.seeds : result_.steps).push_back(std::move(step));
    }
  }

  const Site& site_;
  const Loop& loop_;
  Accumulation accumulation_;
  const Head& head_;
  const Shapes& shapes_;
  const Context& context_;
  AccumulatingLoop result_;
  std::optional<std::vector<Step>> first_steps_;
};

}  // namespace

bool Site::ends_at_its_fixpoint() const {
  const auto* fixpoint = std::get_if<Fixpoint>(&loop().until);
  return fixpoint != nullptr && fixpoint->rows.table == assign().table;
}

bool Site::runs_to_its_fixpoint() const {
  return ends_at_its_fixpoint() && !loop().most_rounds &&
         std::ranges::none_of(loop().body, kIs<Exit>);
}

bool Site::is_carried() const {
  return ends_at_its_fixpoint() ||
         reads(std::span(loop().body.data(), body_index + 1), assign().table);
}

std::variant<AccumulatingLoop, std::string> analyse_accumulation(const Site& site,
                                                                 Accumulation accumulation,
                                                                 const Shapes& shapes,
                                                                 const Context& context) {
  return AccumulationAnalysis(site, std::move(accumulation), shapes, context).run();
}

bool keeps_rows_through_others(const Site& site, const Head& head, const Shapes& shapes) {
  const Block& body = site.loop().body;
  const TableCounts assigned = count_assignments(body);
  // The tables whose rows this assignment takes whole, from the latest back to the round before.
  Names taken{head.table};
  for (std::size_t back = 0; back < body.size() && head.is_set(); ++back) {
    const Assign* assign = as<Assign>(body[(site.body_index + body.size() - back) % body.size()]);
    if (assign == nullptr || !taken.contains(assign->table)) continue;
    if (assigned[assign->table] != 1 || !can_be_nested(assign->query) ||
        !is_row_wise(assign->query) ||
        !std::ranges::is_permutation(columns_of(assign->query), head.columns) ||
        (back > site.body_index && site.is_carried()))
      continue;
    for (const Step& step : steps_of(assign->query, head, shapes)) {
      const std::optional<std::string> table = offered_table(step, head);
      if (!table || step.had_novelty_test) continue;
      if (*table == head.table) return true;
      taken.insert(*table);
    }
  }
  return false;
}

bool depends_only_on(const std::string& table, const Step& step, const Loop& loop,
                     const Shapes& shapes) {
  const TableCounts assigned = count_assignments(loop);
  const auto varies = [&](const Read& read) {
    return read.table != table && assigned[read.table] > 0;
  };
  return !contains<Read>(step.pattern, varies) && is_deterministic(step.pattern, shapes);
}

std::optional<std::vector<Step>> novel_helper_steps(const Site& site,
                                                    const Accumulation& accumulation,
                                                    const Shapes& shapes) {
  if (accumulation.steps.size() != 1 || accumulation.steps[0].had_novelty_test) return std::nullopt;
  const std::optional<std::string> helper = offered_table(accumulation.steps[0], accumulation.head);
  if (!helper || count_assignments(site.loop())[*helper] != 1) return std::nullopt;
  for (std::size_t i = 0; i < site.body_index; ++i) {
    const Assign* assign = as<Assign>(site.loop().body[i]);
    if (assign == nullptr || assign->table != *helper || assign->mode != Assign::Mode::Replace ||
        !can_be_nested(assign->query)) {
      continue;
    }
    std::vector<Step> steps = steps_of(assign->query, accumulation.head, shapes);
    if (std::ranges::all_of(steps, &Step::had_novelty_test)) return steps;
  }
  return std::nullopt;
}

}  // namespace sparqal
