// A loop becomes copies of its body. A flag table has a row once the test has held, and from then
// on each assignment keeps the rows that it finds:
//
//     x <- Q     ==>     x <- { Q FILTER NOT EXISTS { done } } UNION { x FILTER EXISTS { done } }
//
// Both blocks of an IF stand one after the other, each with such a flag.

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

constexpr std::uint64_t kMostStatements = 20'000;

Group flag_pattern(const std::string& flag) { return group_of(read(flag, {})); }

Statement set_flag(const std::string& flag, std::vector<Group> reasons, Span span) {
  Query query = select({}, union_of(std::move(reasons)));
  query.distinct = true;
  return {Assign{flag, std::move(query)}, span};
}

class Unroller {
 public:
  Unroller(const Block& block, std::uint64_t rounds)
      : rounds_(rounds), names_(table_names(block)), unfinished_(names_.fresh("unfinished")) {
    each<Assign>(block, [&](const Assign& assign) {
      for (const std::string& column : columns_of(assign.query)) {
        if (!has(columns_[assign.table], column)) columns_[assign.table].push_back(column);
      }
    });
  }

  Block unroll_procedure(const Block& block) {
    Block result = unroll(block);
    if (may_be_unfinished_) {
      result.insert(result.begin(), set_flag(unfinished_, {}, result.front().span));
      mark_unfinished(as<Return>(result.back())->query, result.back().span);
    }
    const Block starts = empty_starts(result);
    result.insert(result.begin(), starts.begin(), starts.end());
    return result;
  }

 private:
  Block unroll(const Block& block) {
    Block result;
    for (const Statement& statement : block) {
      if (const Loop* loop = as<Loop>(statement)) {
        unroll(*loop, result);
      } else if (const Branch* branch = as<Branch>(statement)) {
        unroll(*branch, statement.span, result);
      } else {
        result.push_back(statement);
      }
    }
    return result;
  }

  void unroll(const Branch& branch, Span span, Block& result) {
    const std::string holds = names_.fresh("holds");
    const std::string fails = names_.fresh("fails");
    result.push_back(test(branch.condition, holds, span));
    result.push_back(test(is_empty(flag_pattern(holds)), fails, span));
    for (const auto& [block, flag] : {std::pair(&branch.then, fails), {&branch.otherwise, holds}}) {
      Block steps = unroll(*block);
      skip_when(flag, steps);
      std::ranges::move(steps, std::back_inserter(result));
    }
  }

  void unroll(const Loop& loop, Block& result) {
    Block round = unroll(loop.body);
    const std::uint64_t rounds = loop.bound().value_or(rounds_);
    if (rounds > kMostStatements || result.size() + rounds * round.size() > kMostStatements) {
      throw SourceError(Fault::TooLarge, loop.until_span,
                        fmt::format("unrolled, this takes more than {} steps", kMostStatements),
                        "unroll fewer rounds, or let the runner repeat the loop");
    }
    const auto repeat = [&](std::uint64_t count) {
      while (count-- > 0) result.insert(result.end(), round.begin(), round.end());
    };
    if (std::holds_alternative<Times>(loop.until)) return repeat(rounds);

    const std::string done = names_.fresh("done");
    round.push_back(test(std::get<Ask>(loop.until), done, loop.until_span));
    std::vector<Group> reasons{flag_pattern(done)};
    for (Statement& statement : round) {
      if (!is<Exit>(statement)) continue;
      const std::string left = names_.fresh("left");
      statement = test(as<Exit>(statement)->condition, left, statement.span);
      reasons.push_back(flag_pattern(left));
    }
    if (reasons.size() > 1) {
      const std::string tested = as<Assign>(round.back())->table = names_.fresh("left");
      reasons[0] = flag_pattern(tested);
      round.push_back(set_flag(done, std::move(reasons), loop.until_span));
    }
    repeat(1);
    skip_when(done, round);
    repeat(rounds - 1);
    if (loop.most_rounds) return;
    result.push_back(set_flag(
        unfinished_, {flag_pattern(unfinished_), group_of(filter_not_exists(flag_pattern(done)))},
        loop.until_span));
    may_be_unfinished_ = true;
  }

  static Statement test(const Ask& test, const std::string& done, Span span) {
    Query rows = test.query;
    rows.form = Query::Form::Select;
    const Dataset dataset = std::exchange(rows.dataset, {});
    const Group matches = group_of(std::move(rows));
    Statement statement =
        set_flag(done, {test.expected ? matches : group_of(filter_not_exists(matches))}, span);
    as<Assign>(statement)->query.dataset = dataset;
    return statement;
  }

  void skip_when(const std::string& done, Block& steps) {
    for (Statement& statement : steps) {
      if (Assign* assign = as<Assign>(statement)) skip_when(done, *assign);
      if (Refuse* refuse = as<Refuse>(statement)) skip_when(done, refuse->condition);
    }
  }

  static void skip_when(const std::string& done, Ask& condition) {
    Query holds = std::get<Assign>(test(condition, done, {}).node).query;
    append(holds.where, filter_not_exists(flag_pattern(done)));
    condition = {ask(holds.where)};
    condition.query.dataset = holds.dataset;
  }

  void skip_when(const std::string& done, Assign& assign) {
    const Columns& columns = columns_[assign.table];
    const Dataset dataset = std::exchange(assign.query.dataset, {});
    std::vector ways{group_of(assign.query, filter_not_exists(flag_pattern(done)))};
    if (assign.mode == Assign::Mode::Replace)
      ways.push_back(group_of(read(assign.table, columns), filter_exists(flag_pattern(done))));
    assign.query = select(columns, union_of(std::move(ways)));
    assign.query.dataset = dataset;
  }

  void mark_unfinished(Query& result, Span span) const {
    if (result.form != Query::Form::Select || is_grouped(result) || result.offset ||
        !result.having.empty()) {
      throw SourceError(
          Fault::CannotUnroll, span,
          "this result has no room for the row that says `too few rounds`",
          result.form == Query::Form::Select
              ? "assign it to a variable, with its sort keys as columns, and return that"
              : "return rows, or compile without `--unroll`");
    }
    const Term marker = variable(kUnfinishedColumn);
    result.where = union_of({group_of(result.where, filter_not_exists(flag_pattern(unfinished_))),
                             group_of(read(unfinished_, {}), Bind{{boolean(true)}, marker})});
    result.projection.push_back({marker});
  }

  std::uint64_t rounds_;
  NameSupply names_;
  std::string unfinished_;
  std::map<std::string, Columns> columns_;
  bool may_be_unfinished_ = false;
};

}  // namespace

void unroll(Block& block, std::uint64_t rounds) {
  block = Unroller(block, rounds).unroll_procedure(block);
}

}  // namespace sparqal::emit
