// A table that only gains is added to, and its steps start from what the last round gained:
//
//     x <- S;                                   x_new <- S;  x <- nothing;
//     DO ( x <- DISTINCT x UNION step(x) )      DO ( x += x_new;
//     UNTIL (FIXPOINT(x))               ==>          x_new <- DISTINCT step(x_new), not in x )
//                                               UNTIL (x_new is empty)
//
// With a least or greatest value per key, a gain is a new key or a better value, and `+=` replaces
// the key's row. Safe because whatever a step derived in the last round has been offered already.
// accumulating_loop.cpp has the conditions. A bag takes all that is offered, in each round.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/optimise/incremental/look_ahead.hpp"
#include "compiler/optimise/incremental/round.hpp"
#include "compiler/optimise/restrict.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// Patterns that have all that the step offers and did not offer in the last round.
std::vector<Group> new_offers(const Group& step, const Head& head, const Site& site, Round& round,
                              Rewriting& result) {
  if (!is_deterministic(step, round.shapes)) return {step};
  if (std::optional<std::vector<Group>> ways = gains_of(step, round.changes, round.shapes)) {
    const auto is_whole = [&](const Read& rows) {
      const auto change = round.changes.find(rows.table);
      if (change == round.changes.end() || (change->second.sides & kGains) == 0) return false;
      const auto until = round.whole_until.find(rows.table);
      return until != round.whole_until.end() && site.body_index <= until->second;
    };
    if (has(*ways, step)) return {step};
    if (!starts_whole(step, is_whole)) ways->push_back(round.in_first_round(step));
    return std::move(*ways);
  }
  std::optional<Query> keys = round.touched_keys(step, head.key, kGains);
  if (!keys) return {step};
  const std::string check = round.add_table(head.table + "_check", *keys);
  result.round.push_back({check, std::move(*keys)});
  return {
      group_of(restricted(select(head.variables(), step), read(check, head.key), round.shapes))};
}

std::vector<Step> offers(const AccumulatingLoop& growing, const Site& site, Round& round,
                         Rewriting& result) {
  // A step that needs the key could fire for an old row once another step adds that key.
  const bool keys_are_fixed = std::ranges::all_of(growing.steps, &Step::needs_key);
  const auto is_in_the_way = [&](const Union& ways) {
    return reads_changing(ways, round.changes) ||
           std::ranges::any_of(ways.branches, [&](const Group& branch) {
             return names_in_scope(branch) != names_in_scope(ways.branches[0]);
           });
  };
  std::vector<Step> all;
  for (const Step& step : growing.steps) {
    const bool is_whole = step.needs_key && !keys_are_fixed;
    for (Group join : spread_unions(step.pattern, is_in_the_way)) {
      if (join != step.pattern)
        join = simplified(std::move(join), growing.head.variables(), round.shapes);
      for (Group& way :
           is_whole ? std::vector{join} : new_offers(join, growing.head, site, round, result))
        all.push_back({std::move(way), false, step.needs_key});
    }
  }
  return all;
}

std::vector<Group> patterns_of(std::vector<Step> steps, const Head& head, bool tests_key) {
  std::vector<Group> patterns;
  for (Step& step : steps) {
    patterns.push_back(std::move(step.pattern));
    if (step.needs_key && tests_key)
      patterns.back() =
          group_of(patterns.back(), filter_exists(group_of(read(head.table, head.key))));
  }
  return patterns;
}

/// The offered rows that the table lacks, or that are better than its own.
Query gains(const AccumulatingLoop& growing, const std::vector<Step>& offered) {
  const Head& head = growing.head;
  if (head.is_set()) {
    return head.combine({group_of(union_of(patterns_of(offered, head, false)),
                                  filter_not_exists(group_of(head.rows_of(head.table))))});
  }
  // If every step needs the key, one look-up for each key does for all.
  const bool needs_key = std::ranges::all_of(offered, &Step::needs_key);
  Query best = head.combine(patterns_of(offered, head, !needs_key));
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

}  // namespace

Rewriting rewrite_growth(const AccumulatingLoop& growing, const Site& site, Round& round) {
  const Head& head = growing.head;
  const std::string frontier = round.changes.at(head.table).gained;
  const auto add = [&](Query rows) {
    return Assign{head.table, std::move(rows), Assign::Mode::Add, head.key};
  };
  Rewriting result{.difference = group_of(read(frontier, {}))};
  const std::vector<Step> offered = offers(growing, site, round, result);
  Query gained = gains(growing, offered);
  const bool is_whole = std::ranges::all_of(
      offered, [&](const Step& way) { return has(growing.steps, way.pattern, &Step::pattern); });
  result.notes = {is_whole
                      ? fmt::format("`{}` is added to, not rewritten", head.table)
                      : fmt::format("`{}` is added to, and each round starts from {}", head.table,
                                    reads(gained, frontier) ? "its gains, `" + frontier + "`"
                                                            : "what has changed")};

  const bool has_other_readers =
      count_reads(site.loop().body)[head.table] > count_reads(site.assign())[head.table];
  if (site.runs_to_its_fixpoint() && !has_other_readers && growing.start) {
    const Strides strides = offered.size() == growing.steps.size()
                                ? strides_of(growing, site, round.context.options)
                                : Strides{};
    if (strides.in_round > 1) {
      put_for_reads(gained, frontier,
                    look_ahead(copy_of(frontier, head.columns), growing, strides.in_round - 1));
      result.notes.push_back(
          fmt::format("`{}` is stored only every {} steps", head.table, strides.in_round));
    }
    // Adding first makes a round one request that is safe to send twice.
    result.before = {{frontier, look_ahead(first_rows(growing), growing, strides.at_start)},
                     emptied(head.table, head.columns)};
    result.round.insert(result.round.begin(), add(copy_of(frontier, head.columns)));
    result.round.push_back({frontier, std::move(gained)});
    return result;
  }

  if (!growing.starts_keyed || !growing.seeds.empty())
    result.before.push_back({head.table, first_rows(growing)});
  result.before.push_back(growing.start && !growing.starts_empty
                              ? Assign{frontier, copy_of(head.table, head.columns)}
                              : emptied(frontier, head.columns));
  // A helper that has only new rows is the gains.
  if (head.is_set() && growing.offers_are_new && is_whole) {
    gained = head.combine(patterns_of(offered, head, false));
    result.difference = group_of(read(*count_reads(gained).tables().begin(), {}));
  }
  result.round.push_back({frontier, std::move(gained)});
  result.round.push_back(add(copy_of(frontier, head.columns)));
  return result;
}

std::optional<Query> appended_rows(const Assign& assign, const Shapes& shapes) {
  Query rows = assign.query;
  Union* parts = sole<Union>(rows.where);
  if (parts == nullptr || rows.distinct || !is_row_wise(rows)) return std::nullopt;
  const auto own = std::ranges::find_if(parts->branches, [&](const Group& branch) {
    Query part = rows;
    part.where = branch;
    return as_copy(part, shapes).value_or(Copy{}).table == assign.table;
  });
  if (own == parts->branches.end()) return std::nullopt;
  parts->branches.erase(own);
  rows.where = union_of(std::move(parts->branches));
  return rows;
}

Rewriting rewrite_append(const Query& rows, const Site& site, Round& round, Assumptions& needed) {
  const std::string& table = site.assign().table;
  const std::string gained = round.changes.at(table).gained;
  const Columns columns = columns_of(rows);
  Rewriting result{{emptied(gained, columns)}, {{gained, rows}}};
  // Rows that another table holds need not be stored on their way.
  const Read* source = sole<Read>(rows.where);
  const bool is_held = source != nullptr && source->table != table &&
                       !contains<Expression>(rows.projection) &&
                       std::ranges::is_permutation(in_scope(rows.where), columns);
  const Read offered = is_held ? *source : read(gained, columns);
  result.notes = {fmt::format("`{}` is appended to, not rewritten", table)};

  Assumptions bound = needed;
  const auto is_bound = [&](const std::string& column) {
    return round.context.can_rely_on(round.shapes.table(table)[column], kBound, bound);
  };
  if (site.ends_at_its_fixpoint() && std::ranges::all_of(columns, is_bound)) {
    needed = bound;
    const Query any{
        .distinct = true,
        .projection = {{variable(NameSupply({columns.begin(), columns.end()}).fresh("any")),
                        Expression{boolean(true)}}},
        .where = group_of(offered, filter_not_exists(group_of(read(table, columns))))};
    result.round.push_back({round.add_table(table + "_grew", any), any});
    result.difference = group_of(read(result.round.back().table, {}));
  }
  result.round.push_back(
      {table, select(columns, group_of(offered)), Assign::Mode::Append, {}, false});
  return result;
}

}  // namespace sparqal
