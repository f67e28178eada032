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

#include "compiler/optimise/incremental/forms.hpp"
#include "compiler/optimise/incremental/outline.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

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
        round_{shapes_, context, tables_},
        forms_(choose_forms(algebra, block, at, round_)) {}

  /// Gives the number of statements that it put before the loop.
  std::size_t run() && {
    for (const Choice& choice : forms_.choices) name_changes(choice);
    return apply();
  }

 private:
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
    if (forms_.passing.contains(assign.table)) {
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
    if (forms_.witness) places[*forms_.witness] = {};
    Loop loop{
        .until = loop_.until, .until_span = loop_.until_span, .most_rounds = loop_.most_rounds};
    std::vector<Group> differences;

    for (const Choice& choice : forms_.choices) {
      const Span span = loop_.body[choice.site.body_index].span;
      const Rewriting rewriting = rewrite(choice);
      report(choice, rewriting, span);
      const auto* growing = std::get_if<AccumulatingLoop>(&choice.form);
      for (const Assign& assign : rewriting.before)
        before.push_back({assign, growing != nullptr ? growing->start.value_or(span) : span});
      Block& place = places[choice.site.body_index] = {};
      for (const Assign& assign : rewriting.round) place.push_back({assign, span});
      if (!forms_.tested.contains(choice.table()) || !rewriting.difference) continue;
      differences.push_back(*rewriting.difference);
      loop.until = is_empty(union_of(differences));
      loop.is_one_way = !choice.is(ByKey::Form::Patched);
    }
    if (std::ranges::all_of(forms_.choices, &Choice::is_open)) return 0;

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
        if (assign == nullptr || used[assign->table] > 0) return false;
        return round_.added.contains(assign->table) || drops_helper(assign->table, statement.span);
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
    algebra_.frontiers.insert(forms_.passing.begin(), forms_.passing.end());
  }

  bool drops_helper(const std::string& table, Span span) {
    const auto is_served = [&](const Choice& choice) {
      const ByKey* plan = std::get_if<ByKey>(&choice.form);
      return plan != nullptr && plan->helpers.contains(table);
    };
    if (std::ranges::none_of(forms_.choices, is_served)) return false;
    for (Note& note : context_.notes)
      note.is_outdated = note.is_outdated || note.text.starts_with("`" + table + "` is stored");
    context_.pass = kChangesOnlyPass;
    context_.changed(
        span, fmt::format("`{}` is not stored: it is computed for the touched keys alone", table));
    return true;
  }

  void report(const Choice& choice, const Rewriting& rewriting, Span span) {
    context_.pass = choice.pass();
    for (const std::string& note : rewriting.notes) context_.changed(span, note);
    if (choice.is_open() && reads(choice.site.assign(), choice.table()) &&
        !choice.obstacle.empty() && !forms_.passing.contains(choice.table())) {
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
  Forms forms_;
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
