// A table that only grows is added to, and its steps start from what the last round gained:
//
//     x <- S;                                   x_new <- S;  x <- nothing;
//     DO ( x <- DISTINCT x UNION step(x) )      DO ( x += x_new;
//     UNTIL (FIXPOINT(x))               ==>          x_new <- DISTINCT step(x_new), not in x )
//                                               UNTIL (x_new is empty)
//
// `semi-naive` does this for sets. `changes-only` does it for a least or greatest value per key,
// where a gain is a new key or a better value, and `+=` replaces the key's row.
//
// Safe because whatever a step derives from old rows alone was offered in an earlier round. A step
// that reads the table twice is taken once for each read. accumulating_loop.cpp has the conditions.

#include <fmt/core.h>

#include "compiler/analysis/delta.hpp"
#include "compiler/optimise/incremental/accumulating_loop.hpp"
#include "compiler/optimise/incremental/look_ahead.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The patterns of the steps, those that can do so starting from the frontier.
std::vector<Group> offers(const AccumulatingLoop& growing, const std::string& frontier) {
  const Head& head = growing.head;
  std::vector<Group> patterns;
  const auto add = [&](Group pattern, const Step& step) {
    if (step.needs_key)
      pattern = group_of(std::move(pattern), filter_exists(group_of(read(head.table, head.key))));
    patterns.push_back(std::move(pattern));
  };
  for (const Step& step : growing.incremental) {
    for (Group& pattern : through_frontier(step.pattern, head.table, frontier))
      add(std::move(pattern), step);
  }
  for (const Step& step : growing.whole) add(step.pattern, step);
  return patterns;
}

/// The offered rows that the table lacks, or that are better than its own.
Query gains(AccumulatingLoop growing, const std::string& frontier) {
  const Head& head = growing.head;
  if (head.is_set()) {
    return head.combine({group_of(union_of(offers(growing, frontier)),
                                  filter_not_exists(group_of(head.rows_of(head.table))))});
  }
  // If every step needs the key, one look-up for each key does for all.
  const bool needs_key = std::ranges::all_of(growing.incremental, &Step::needs_key) &&
                         std::ranges::all_of(growing.whole, &Step::needs_key);
  for (auto* steps : {&growing.incremental, &growing.whole}) {
    for (Step& step : *steps) step.needs_key = step.needs_key && !needs_key;
  }
  Query best = head.combine(offers(growing, frontier));
  const Term own = variable(NameSupply(mentioned(best)).fresh("so_far"));
  Read current = read(head.table, head.columns);
  rename(current, {{head.best, own.text}});

  const auto comparable = [&](const Term& term) {
    return growing.best_kind == kIri ? built_in("STR", term) : Expression{term};
  };
  const Expression is_better = operation(head.aggregate == "MIN" ? "<" : ">",
                                         comparable(variable(head.best)), comparable(own));
  if (needs_key) return select(head.columns, group_of(std::move(best), current, Filter{is_better}));
  return select(
      head.columns,
      group_of(std::move(best), Optional{group_of(current)},
               Filter{operation("||", operation("!", built_in("BOUND", own)), is_better)}));
}

/// The rows that the loop starts with, one for each key.
Query first_rows(const AccumulatingLoop& growing) {
  const Head& head = growing.head;
  if (growing.starts_keyed && growing.seeds.empty()) return copy_of(head.table, head.columns);
  std::vector<Group> parts;
  if (!growing.starts_empty) parts.push_back(group_of(head.rows_of(head.table)));
  for (const Step& seed : growing.seeds) parts.push_back(seed.pattern);
  return head.combine(std::move(parts));
}

/// What goes before the loop, and what takes the place of the assignment.
struct Rewriting {
  std::vector<Assign> before;
  std::vector<Assign> round;
  std::string gained;  ///< The table that is empty at the fixpoint.
};

Rewriting rewrite(const AccumulatingLoop& growing, const Site& site, const std::string& frontier,
                  Strides strides) {
  const Head& head = growing.head;
  const auto add = [&](Query rows) {
    return Assign{head.table, std::move(rows), Assign::Mode::Add, head.key};
  };
  const Assign add_frontier = add(copy_of(frontier, head.columns));

  Rewriting result{.gained = frontier};
  const bool has_other_readers =
      count_reads(site.loop().body)[head.table] > count_reads(site.assign())[head.table];
  if (site.ends_at_its_fixpoint() && !has_other_readers) {
    Query first = look_ahead(first_rows(growing), growing, strides.at_start);
    Query gained = gains(growing, frontier);
    if (strides.in_round > 1) {
      put_for_reads(gained, frontier,
                    look_ahead(copy_of(frontier, head.columns), growing, strides.in_round - 1));
    }
    // Adding first makes a round one request that is safe to send twice.
    result.before = {{frontier, std::move(first)}, {head.table, select(head.columns, no_rows())}};
    result.round = {add_frontier, {frontier, std::move(gained)}};
    return result;
  }

  if (!growing.starts_keyed || !growing.seeds.empty())
    result.before.push_back({head.table, first_rows(growing)});
  if (head.is_set() && growing.incremental.empty() && growing.is_deterministic) {
    const Query offered = head.combine(offers(growing, frontier));
    if (!reads(offered, head.table) && (growing.offers_are_new || !site.ends_at_its_fixpoint())) {
      result.round = {add(offered)};
      if (growing.offers_are_new) result.gained = *count_reads(offered).tables().begin();
      return result;
    }
  }
  if (!growing.incremental.empty())
    result.before.push_back({frontier, copy_of(head.table, head.columns)});
  result.round = {{frontier, gains(growing, frontier)}, add_frontier};
  return result;
}

class Incrementaliser {
 public:
  Incrementaliser(Algebra& algebra, Context& context, bool for_sets)
      : algebra_(algebra),
        context_(context),
        for_sets_(for_sets),
        shapes_(algebra.body, context.assumed),
        names_(table_names(algebra.body)) {}

  void rewrite_loops(Block& block) {
    for (std::size_t at = 0; at < block.size(); ++at) {
      for (std::size_t i = 0; is<Loop>(block[at]) && i < as<Loop>(block[at])->body.size(); ++i) {
        const Site site{block, at, i};
        if (const std::optional<AccumulatingLoop> growing = examine(site))
          at += apply(*growing, block, site);
      }
    }
  }

 private:
  std::optional<AccumulatingLoop> examine(const Site& site) {
    const Statement& statement = site.loop().body[site.body_index];
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr || assign->mode != Assign::Mode::Replace ||
        !reads(*assign, assign->table) || algebra_.frontiers.contains(assign->table)) {
      return std::nullopt;
    }
    std::optional<Accumulation> accumulation =
        as_accumulation(assign->table, assign->query, shapes_);
    if (!accumulation && for_sets_) {
      context_.stopped(
          statement.span,
          fmt::format(
              "not semi-naive: `{}` is neither a set that grows nor a best value for each key",
              assign->table));
    }
    if (!accumulation || accumulation->head.is_set() != for_sets_) return std::nullopt;

    std::variant<AccumulatingLoop, std::string> found = "the loop assigns it more than once";
    if (count_assignments(site.loop())[assign->table] == 1) {
      found = analyse_accumulation(site, std::move(*accumulation), shapes_, context_);
    }
    if (auto* growing = std::get_if<AccumulatingLoop>(&found)) return std::move(*growing);
    context_.stopped(statement.span, fmt::format("`{}` is rewritten in full each round: {}",
                                                 assign->table, std::get<std::string>(found)));
    return std::nullopt;
  }

  /// Gives the number of statements that it put before the loop.
  std::size_t apply(const AccumulatingLoop& growing, Block& block, const Site& site) {
    const std::string& table = growing.head.table;
    const std::string frontier = names_.fresh(table + "_new");
    const Span span = site.loop().body[site.body_index].span;
    const Strides strides = strides_of(growing, site, context_.options);
    const Rewriting rewriting = rewrite(growing, site, frontier, strides);
    add(context_.assumed, growing.needed);
    algebra_.frontiers.insert(rewriting.gained);
    context_.changed(
        span, growing.incremental.empty()
                  ? fmt::format("`{}` is added to, not rewritten", table)
                  : fmt::format("`{}` is added to, and each round starts from its gains, `{}`",
                                table, frontier));
    if (strides.in_round > 1)
      context_.changed(span,
                       fmt::format("`{}` is stored only every {} steps", table, strides.in_round));
    for (const Step& step : growing.whole) explain_whole(step, site, span);

    Loop& loop = *as<Loop>(block[site.loop_index]);
    if (site.ends_at_its_fixpoint())
      loop.until = Ask{ask(group_of(read(rewriting.gained, {}))), false};
    const Block before = statements(rewriting.before, growing.start.value_or(span));
    const Block round = statements(rewriting.round, span);
    const auto place =
        loop.body.erase(loop.body.begin() + static_cast<std::ptrdiff_t>(site.body_index));
    loop.body.insert(place, round.begin(), round.end());
    block.insert(block.begin() + static_cast<std::ptrdiff_t>(site.loop_index), before.begin(),
                 before.end());

    // The frontier holds rows of the table, so what is known of those holds for it too.
    shapes_.learn({frontier, copy_of(table, growing.head.columns)});
    return before.size();
  }

  /// Says why a step cannot start from the gains.
  void explain_whole(const Step& step, const Site& site, Span span) {
    const TableCounts assigned = count_assignments(site.loop());
    const std::span after(site.block.begin() + static_cast<std::ptrdiff_t>(site.loop_index) + 1,
                          site.block.end());
    for (const std::string& table : count_reads(step.pattern).tables()) {
      if (assigned[table] == 0) continue;
      const char* reason =
          table == site.assign().table
              ? "is read under a negation, an aggregate or a `LIMIT`, or beside what else changes"
          : reads(after, table) ? "is read after the loop"
                                : "is stored in each round";
      context_.stopped(span, fmt::format("not semi-naive: `{}` {}", table, reason));
    }
  }

  static Block statements(const std::vector<Assign>& assignments, Span span) {
    Block block;
    for (const Assign& assign : assignments) block.push_back({assign, span});
    return block;
  }

  Algebra& algebra_;
  Context& context_;
  bool for_sets_;
  Shapes shapes_;
  NameSupply names_;
};

void run(Algebra& algebra, Context& context, bool for_sets) {
  Incrementaliser incrementaliser(algebra, context, for_sets);
  each_block(algebra.body, [&](Block& block) { incrementaliser.rewrite_loops(block); });
  const Shapes shapes(algebra.body);
  each<Loop>(algebra.body,
             [&](Loop& loop) { each_query(loop, [&](Query& query) { simplify(query, shapes); }); });
}

}  // namespace

void make_semi_naive(Algebra& algebra, Context& context) { run(algebra, context, true); }
void write_changes_only(Algebra& algebra, Context& context) { run(algebra, context, false); }

}  // namespace sparqal
