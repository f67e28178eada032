// A round computes and writes only what changes. Each assignment in a loop takes the first of these
// forms that is safe and pays, and then has tables that tell the others of its changes:
//
//     a set that grows, or a best value per key     x += x_new               growing.cpp
//     a bag that is appended to                     x += x_new               growing.cpp
//     a table that only loses rows                  x -= x_gone              by_key.cpp
//     any table whose rows mostly stay              patched for x_changed    by_key.cpp
//     a few rows that are chosen from such tables   looked for in x_check    by_key.cpp
//
// After each assignment, its table has the rows that it has in the source. So the forms mix freely
// with each other, with assignments that stay as they are, with inner loops and with any test.
// `--no-pass semi-naive` turns off the sets and the bags, and `changes-only` the rest.

#include <fmt/core.h>

#include <list>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/analysis/sizes.hpp"
#include "compiler/optimise/incremental/by_key.hpp"
#include "compiler/optimise/incremental/outline.hpp"
#include "compiler/optimise/incremental/turnover.hpp"
#include "compiler/optimise/incremental/witness.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// Following changes by key takes several requests a round, and the first round is computed in
/// full.
constexpr double kFewestRoundsToShrink = 4;
/// A loop that stops after fewer rounds, whatever they have done, is not taken to settle.
constexpr double kFewestRoundsToSettle = 20;
/// A larger query has too many ways to change for its plan to be read.
constexpr int kLargestTraced = 60;

/// What becomes of one assignment.
struct Choice {
  Site site;
  std::variant<std::monostate, AccumulatingLoop, Query, ByKey> form;  ///< A query is appended.
  std::string obstacle;

  [[nodiscard]] const std::string& table() const { return site.assign().table; }
  [[nodiscard]] bool is_open() const { return std::holds_alternative<std::monostate>(form); }
  [[nodiscard]] bool has(ByKey::Form wanted) const {
    const ByKey* plan = std::get_if<ByKey>(&form);
    return plan != nullptr && plan->form == wanted;
  }
  [[nodiscard]] const char* pass() const {
    const auto* growing = std::get_if<AccumulatingLoop>(&form);
    return std::holds_alternative<ByKey>(form) || (growing != nullptr && !growing->head.is_set())
               ? kChangesOnlyPass
               : kSemiNaivePass;
  }
};

class LoopRewriter {
 public:
  LoopRewriter(Algebra& algebra, Block& block, std::size_t at, Context& context)
      : algebra_(algebra),
        block_(block),
        at_(at),
        loop_(*as<Loop>(block[at])),
        context_(context),
        shapes_(algebra.body, context.assumed),
        tables_(table_names(algebra.body)),
        round_{shapes_, context, tables_} {}

  /// Gives the number of statements that it put before the loop.
  std::size_t run() && {
    const TableCounts assigned = count_assignments(loop_);
    if (const auto* fixpoint = std::get_if<Fixpoint>(&loop_.until))
      tested_ = {fixpoint->rows.table};
    for (const std::string& table : assigned.tables()) round_.changes[table] = {};
    for (std::size_t i = 0; i < loop_.body.size(); ++i) {
      const Assign* assign = as<Assign>(loop_.body[i]);
      // Rows are added only where this pass has been, or where a back end wrote the loop.
      if (assign != nullptr && assign->mode != Assign::Mode::Replace) return 0;
      if (assign == nullptr || assigned[assign->table] != 1 || assign->mapping ||
          !can_be_nested(assign->query) || assign->query.projection.empty() ||
          !reads_changing(*assign, round_.changes) ||
          !std::ranges::is_permutation(columns_of(assign->query), shapes_.columns(assign->table)))
        continue;
      choices_.push_back({{block_, at_, i}});
    }
    choose_by_structure();
    keep_monotone_growth();
    look_for_witness();
    choose_by_turnover();
    for (const Choice& choice : choices_) name_changes(choice);
    return apply();
  }

 private:
  void choose_by_structure() {
    const Names blind = tables_blind_to_duplicates(algebra_.body);
    for (Choice& choice : choices_) {
      const Assign& assign = choice.site.assign();
      if (std::optional<Accumulation> accumulation =
              as_accumulation(choice.table(), assign.query, shapes_)) {
        accumulation->keeps_rows =
            accumulation->keeps_rows ||
            keeps_rows_through_others(choice.site, accumulation->head, shapes_);
        accumulation->may_drop_duplicates = blind.contains(choice.table());
        auto found = analyse_accumulation(choice.site, std::move(*accumulation), shapes_, context_);
        if (auto* growing = std::get_if<AccumulatingLoop>(&found))
          choice.form = std::move(*growing);
        else choice.obstacle = std::get<std::string>(found);
        if (!context_.is_on(choice.pass())) choice.form = {};
      }
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      if (growing != nullptr && !growing->needs_monotony) continue;
      const std::optional<Query> appended = appended_rows(assign, shapes_);
      if (appended && context_.is_on(kSemiNaivePass)) choice.form = *appended;
      else if (only_loses(assign, shapes_) && is_traceable(assign.query))
        choice.form = ByKey{ByKey::Form::Shrinks};
    }
    for (const Choice& choice : choices_) {
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      if (choice.has(ByKey::Form::Shrinks)) sides(choice) = kLosses;
      else if (!choice.is_open() && (growing == nullptr || growing->head.is_set()))
        sides(choice) = kGains;
    }
  }

  /// Tables that feed each other grow if all of them do, so the doubt spreads until none is left.
  void keep_monotone_growth() {
    for (Choice& choice : choices_) {
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      if (growing == nullptr || !growing->needs_monotony) continue;
      Changes changes = round_.changes;
      changes[choice.table()].sides = kGains;
      const auto may_lose = [&](const Step& step) {
        return may_change(step.pattern, kLosses, changes, shapes_);
      };
      if (std::ranges::none_of(growing->steps, may_lose)) continue;
      choice.form = {};
      choice.obstacle = "a round may lose rows of the one before";
      sides(choice) = kBothSides;
      return keep_monotone_growth();
    }
  }

  void look_for_witness() {
    const auto tested = std::ranges::find_if(
        choices_, [](const Choice& choice) { return choice.site.ends_at_its_fixpoint(); });
    if (tested == choices_.end() || count_reads(algebra_.body)[tested->table()] != 1) return;
    const Names tables = witnessed_tables(tested->site, shapes_);
    const auto is_a_growing_part = [&](const Choice& choice) {
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      return growing != nullptr && growing->head.is_set() && tables.contains(choice.table());
    };
    if (tables.empty() || std::ranges::count_if(choices_, is_a_growing_part) != std::ssize(tables))
      return;
    witness_ = tested->site.body_index;
    tested_ = tables;
    choices_.erase(tested);
  }

  void choose_by_turnover() {
    Names helping;
    for (auto choice = choices_.rbegin(); choice != choices_.rend(); ++choice) {
      if (helping.contains(choice->table())) continue;
      if (choice->is_open() && is_passing(choice->site) && !is_lasting(choice->site))
        passing_.insert(choice->table());
      if (choice->is_open() && is_traceable(choice->site.assign().query) &&
          rounds_of(loop_) >= kFewestRoundsToSettle)
        choice->form =
            ByKey{passing_.contains(choice->table()) ? ByKey::Form::Renewed : ByKey::Form::Patched};
      ByKey* plan = std::get_if<ByKey>(&choice->form);
      if (plan == nullptr) continue;
      plan->key = columns_of(choice->site.assign().query);
      plan->helpers = helpers_of(*choice);
      for (const auto& helper : plan->helpers) helping.insert(helper.first);
    }
    while (settle_keys()) {
    }
  }

  /// The open assignments that only this one reads, and whose inputs stay the same until then.
  [[nodiscard]] std::map<std::string, Query> helpers_of(const Choice& reader) const {
    std::map<std::string, Query> helpers;
    const TableCounts all_reads = count_reads(algebra_.body);
    TableCounts own_reads = count_reads(reader.site.assign());
    ByKey plan;
    for (auto choice = choices_.rbegin(); choice != choices_.rend(); ++choice) {
      const std::size_t place = choice->site.body_index;
      if (place >= reader.site.body_index || !choice->is_open()) continue;
      const Assign& assign = choice->site.assign();
      const std::span between(loop_.body.data() + place, reader.site.body_index - place);
      if (own_reads[assign.table] == 0 || own_reads[assign.table] != all_reads[assign.table] ||
          reads_any(assign, count_assignments(between)))
        continue;
      plan.helpers[assign.table] = assign.query;
      if (!is_traceable(plan.seen_through(reader.site.assign().query))) break;
      helpers = plan.helpers;
      each<Read>(assign, [&](const Read& rows) { own_reads.add(rows.table); });
    }
    return helpers;
  }

  [[nodiscard]] bool is_traceable(const Query& query) const {
    return context_.is_on(kChangesOnlyPass) && is_deterministic(query, shapes_) &&
           count_elements(query) <= kLargestTraced && rounds_of(loop_) >= kFewestRoundsToShrink;
  }

  /// Narrows each key to what can be traced, and gives up where changes are not known to be few.
  /// Tells whether anything is different.
  bool settle_keys() {
    for (const Choice& choice : choices_) describe_changes(choice);
    const Names steady = steady_tables();
    for (Choice& choice : choices_) {
      ByKey* plan = std::get_if<ByKey>(&choice.form);
      if (plan == nullptr || plan->key.empty()) continue;
      const bool is_cheap = has_few_changes(choice, steady) &&
                            (plan->form == ByKey::Form::Renewed || steady.contains(choice.table()));
      const Columns key = is_cheap ? traceable_key(*plan, choice.site.assign(), round_) : Columns{};
      if (key == plan->key) continue;
      plan->key = key;
      if (!key.empty()) return true;
      plan->helpers.clear();
      if (plan->form == ByKey::Form::Shrinks) return true;
      choice.form = {};
      choice.obstacle =
          is_cheap ? "one change may touch most of its rows" : "most of its rows may change";
      return true;
    }
    return false;
  }

  /// Those with few changes: by themselves, or because their inputs have few.
  [[nodiscard]] Names steady_tables() const {
    Names steady;
    for (std::size_t pass = 0; pass < choices_.size(); ++pass) {
      for (const Choice& choice : choices_) {
        if (choice.is_open() || choice.has(ByKey::Form::Renewed) || steady.contains(choice.table()))
          continue;
        if (!choice.has(ByKey::Form::Patched) || (pass == 0 && is_lasting(choice.site)) ||
            (pass > 0 && has_few_changes(choice, steady, false)))
          steady.insert(choice.table());
      }
    }
    return steady;
  }

  /// What reads a passing table starts from few rows anyway, so only a lasting one gains by it.
  [[nodiscard]] bool has_few_changes(const Choice& choice, const Names& steady,
                                     bool may_pass = true) const {
    const ByKey& plan = std::get<ByKey>(choice.form);
    const Query query = plan.seen_through(choice.site.assign().query);
    return !contains<Read>(query, [&](const Read& rows) {
      return round_.changes.contains(rows.table) && !steady.contains(rows.table) &&
             !(may_pass && plan.form != ByKey::Form::Renewed && passing_.contains(rows.table));
    });
  }

  Sides& sides(const Choice& choice) { return round_.changes[choice.table()].sides; }

  /// Until the forms are settled, a table stands for the tables of its own changes.
  void describe_changes(const Choice& choice) {
    Change& change = round_.changes[choice.table()];
    const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
    change = {change.sides};
    if (growing != nullptr || std::holds_alternative<Query>(choice.form))
      change.gained = choice.table();
    if (growing != nullptr && !growing->head.is_set()) change.key = growing->head.key;
    if (choice.has(ByKey::Form::Patched)) change.key = std::get<ByKey>(choice.form).key;
    if (!change.key.empty()) change.keys = choice.table();
    if (std::holds_alternative<ByKey>(choice.form) || passing_.contains(choice.table()))
      change.lost = choice.table();
  }

  void name_changes(const Choice& choice) {
    const std::string& table = choice.table();
    Change& change = round_.changes[table];
    const Query like = copy_of(table, shapes_.columns(table));
    if (!change.gained.empty()) change.gained = round_.add_table(table + "_new", like);
    if (!change.lost.empty()) change.lost = round_.add_table(table + "_gone", like);
    if (!change.keys.empty()) {
      change.keys =
          !change.gained.empty()
              ? change.gained
              : round_.add_table(table + "_changed", select_distinct(change.key, like.where));
    }
    const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
    if (!choice.site.is_carried() || (growing != nullptr && growing->starts_empty))
      round_.whole_until[table] = loop_.body.size();
    else if (growing != nullptr && growing->start)
      round_.whole_until[table] = choice.site.body_index;
  }

  Rewriting rewrite(const Choice& choice) {
    const Assign& assign = choice.site.assign();
    const Columns columns = columns_of(assign.query);
    Assumptions needed;
    Rewriting result = match(
        choice.form, [&](std::monostate /*as it is*/) { return Rewriting{.round = {assign}}; },
        [&](const AccumulatingLoop& growing) {
          needed = growing.needed;
          if (growing.doubted) context_.wanted_counts.insert(*growing.doubted);
          return rewrite_growth(growing, choice.site, round_);
        },
        [&](const Query& rows) { return rewrite_append(rows, choice.site, round_, needed); },
        [&](const ByKey& plan) { return rewrite_by_key(plan, choice.site, round_); });
    add(context_.assumed, needed);
    // A table that is replaced loses all that it had.
    const std::string& lost = round_.changes[assign.table].lost;
    if (passing_.contains(assign.table)) {
      result.before.push_back(emptied(lost, columns));
      result.round.insert(result.round.end() - 1, {lost, copy_of(assign.table, columns)});
    }
    if (!choice.site.is_carried())
      result.before.insert(result.before.begin(), emptied(assign.table, columns));
    return result;
  }

  std::size_t apply() {
    const Query one_row{.projection = {{variable("is_first"), Expression{boolean(true)}}}};
    round_.first = round_.add_table("first_round", one_row);
    const Span whole = block_[at_].span;
    Block before{{Assign{round_.first, one_row}, whole}};
    std::vector<Block> places;
    for (const Statement& statement : loop_.body) places.push_back({statement});
    if (witness_) places[*witness_] = {};
    Loop loop{.until = loop_.until, .until_span = loop_.until_span};
    std::vector<Group> differences;

    for (const Choice& choice : choices_) {
      const Span span = loop_.body[choice.site.body_index].span;
      const Rewriting rewriting = rewrite(choice);
      report(choice, rewriting, span);
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      for (const Assign& assign : rewriting.before)
        before.push_back({assign, growing != nullptr ? growing->start.value_or(span) : span});
      Block& place = places[choice.site.body_index] = {};
      for (const Assign& assign : rewriting.round) place.push_back({assign, span});
      if (!tested_.contains(choice.table()) || !rewriting.difference) continue;
      differences.push_back(*rewriting.difference);
      loop.until = is_empty(union_of(differences));
      loop.is_one_way = !choice.has(ByKey::Form::Patched);
    }
    if (std::ranges::all_of(choices_, &Choice::is_open)) return 0;

    for (Block& place : places) std::ranges::move(place, std::back_inserter(loop.body));
    loop.body.push_back({emptied(round_.first, {"is_first"}), whole});
    each_query(loop, [&](Query& query) { simplify(query, shapes_); });
    drop_idle(before, loop);
    loop_ = std::move(loop);
    block_.insert(block_.begin() + static_cast<std::ptrdiff_t>(at_), before.begin(), before.end());
    return before.size();
  }

  /// Drops the tables of changes that nothing looks at, and first values that nothing sees.
  void drop_idle(Block& before, Loop& loop) {
    for (std::size_t size = 0; size != loop.body.size();) {
      size = loop.body.size();
      const TableCounts used = count_reads(loop);
      std::erase_if(loop.body, [&](const Statement& statement) {
        const Assign* assign = as<Assign>(statement);
        return assign != nullptr && round_.added.contains(assign->table) &&
               used[assign->table] == 0;
      });
    }
    Names seen;
    Names replaced;
    each<Statement>(loop.body, [&](const Statement& statement) {
      for (const std::string& table : count_reads(statement).tables()) {
        if (!replaced.contains(table)) seen.insert(table);
      }
      const Assign* assign = as<Assign>(statement);
      if (assign != nullptr && !replaced.contains(assign->table))
        (assign->mode == Assign::Mode::Replace ? replaced : seen).insert(assign->table);
    });
    std::erase_if(before, [&](const Statement& statement) {
      return !seen.contains(as<Assign>(statement)->table);
    });
    for (const std::string& table : round_.added) {
      if (table != round_.first) algebra_.frontiers.insert(table);
    }
    algebra_.frontiers.insert(passing_.begin(), passing_.end());
  }

  void report(const Choice& choice, const Rewriting& rewriting, Span span) {
    context_.pass = choice.pass();
    for (const std::string& note : rewriting.notes) context_.changed(span, note);
    if (choice.is_open() && choice.site.is_carried() && !choice.obstacle.empty() &&
        !passing_.contains(choice.table())) {
      context_.stopped(span, fmt::format("`{}` is rewritten in full each round: {}", choice.table(),
                                         choice.obstacle));
    }
  }

  Algebra& algebra_;
  Block& block_;
  std::size_t at_;
  Loop& loop_;
  Context& context_;
  Shapes shapes_;
  NameSupply tables_;
  Round round_;
  std::list<Choice> choices_;
  Names tested_;                        ///< The loop ends when a round leaves these as they were.
  std::optional<std::size_t> witness_;  ///< The place of an assignment that only served that test.
  Names passing_;
};

}  // namespace

void derive_changes(Algebra& algebra, Context& context) {
  if (context.is_on(kSemiNaivePass)) outline_changing_sets(algebra);
  each_block(algebra.body, [&](Block& block) {
    for (std::size_t at = 0; at < block.size(); ++at) {
      if (is<Loop>(block[at])) at += LoopRewriter(algebra, block, at, context).run();
    }
  });
}

}  // namespace sparqal
