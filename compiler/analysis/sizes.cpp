#include "compiler/analysis/sizes.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/rewrite/paths.hpp"

namespace sparqal {
namespace {

constexpr double kNodes = 10'000;
constexpr double kDegree = 4;
constexpr double kShareOfAClass = 0.1;  ///< Of the nodes, that have a given object.
constexpr double kShareThatPasses = 0.5;
constexpr double kLengthOfAWalk = 20;
constexpr double kOpenRounds = 30;
constexpr double kMostRows = 1e15;
/// With more operands, only the smallest is tried as a start.
constexpr std::size_t kMostStarts = 16;

void limit_values(Size& size) {
  size.rows = std::min(size.rows, kMostRows);
  for (auto& entry : size.values) entry.second = std::max(1.0, std::min(entry.second, size.rows));
}

Size join_one(Size left, const Operand& operand) {
  const Size& right = operand.size;
  std::vector<double> divisors;
  for (const auto& [name, count] : right.values) {
    const auto [entry, is_new] = left.values.try_emplace(name, count);
    if (!is_new) divisors.push_back(std::max(entry->second, count));
    entry->second = std::min(entry->second, count);
  }
  // Variables are seldom independent, so each further one counts for less.
  std::ranges::sort(divisors, std::greater());
  double matches = right.rows;
  double weight = 1;
  for (const double divisor : divisors)
    matches /= std::pow(divisor, std::exchange(weight, weight * 0.75));
  const double visited = operand.is_walk && !divisors.empty() ? right.rows / divisors[0] : matches;
  left.work += left.rows + (operand.is_looked_up
                                ? left.rows * visited * right.work / std::max(right.rows, 1.0)
                                : right.work + left.rows * matches);
  left.rows *= matches;
  limit_values(left);
  return left;
}

void unite(Size& size, const Size& more) {
  size.rows += more.rows;
  size.work += more.work;
  for (const auto& [name, count] : more.values)
    size.values[name] = std::max(size.values[name], count);
}

/// The rows that are left when those alike in these variables are one.
void condense(Size& size, const Columns& names) {
  double combinations = 1;
  for (const std::string& name : names)
    combinations *= size.values.contains(name) ? size.values[name] : size.rows;
  size.work += size.rows;
  size.rows = std::min(size.rows, combinations);
}

std::optional<Counted> counted_by(const Triple& triple) {
  if (!triple.path.is_step() || !triple.path.step.is(Term::Kind::Iri)) return std::nullopt;
  return Counted{triple.path.step.text,
                 triple.object.is(Term::Kind::Iri) ? triple.object.text : ""};
}

}  // namespace

Size join_in_order(const Size& given, std::span<const Operand> operands) {
  return std::accumulate(operands.begin(), operands.end(), given, join_one);
}

JoinPlan plan_joins(const Size& given, std::span<const Operand> operands) {
  JoinPlan best{std::vector<std::size_t>(operands.size()), join_in_order(given, operands)};
  std::iota(best.order.begin(), best.order.end(), 0);
  const std::vector<std::size_t> all = best.order;
  constexpr double kClearlyLess = 0.95;
  for (std::size_t start = 0; start < (all.size() > kMostStarts ? 1 : all.size()); ++start) {
    JoinPlan plan{{}, given};
    for (std::vector<std::size_t> left = all; !left.empty();) {
      auto next = std::ranges::min_element(left, {}, [&](std::size_t i) {
        const Size size = join_one(plan.size, operands[i]);
        return size.rows + size.work - (operands[i].is_looked_up ? 0 : operands[i].size.work);
      });
      if (plan.order.empty() && all.size() <= kMostStarts)
        next = left.begin() + static_cast<std::ptrdiff_t>(start);
      plan.size = join_one(std::move(plan.size), operands[*next]);
      plan.order.push_back(*next);
      left.erase(next);
    }
    if (plan.size.work - given.work < kClearlyLess * (best.size.work - given.work))
      best = std::move(plan);
  }
  return best;
}

double rounds_of(const Loop& loop) {
  const Times* times = std::get_if<Times>(&loop.until);
  if (times != nullptr) return static_cast<double>(count_of(times->count));
  return loop.most_rounds ? std::min(static_cast<double>(*loop.most_rounds), kOpenRounds)
                          : kOpenRounds;
}

std::string rounded(double estimate) {
  const double unit =
      std::pow(10, std::max(std::floor(std::log10(std::max(estimate, 1.0))) - 1, 0.0));
  return fmt::format("{:.0f}", std::round(estimate / unit) * unit);
}

std::set<Counted> counted_in(const Group& pattern) {
  std::set<Counted> all;
  walk<Element>(pattern, [&](const Element& element) {
    const Triple* triple = as<Triple>(element);
    if (triple == nullptr) return !is<Graph, Service>(element);
    if (const std::optional<Counted> counted = counted_by(*triple)) all.insert(*counted);
    each<Term>(triple->path.parts, [&](const Term& step) { all.insert({step.text, ""}); });
    return false;
  });
  return all;
}

Sizes::Sizes(const Algebra& algebra, const Shapes& shapes, const Statistics& statistics)
    : shapes_(shapes), statistics_(statistics), nodes_(statistics.empty() ? kNodes : 1) {
  for (const auto& entry : statistics) nodes_ = std::max(nodes_, entry.second.subjects);
  learn(algebra.body, algebra.frontiers, 1);
}

// What a loop carries is taken to have a row for each node, and a round to change its share.
void Sizes::learn(const Block& block, const Names& frontiers, double rounds) {
  for (const Statement& statement : block) {
    if (const Loop* loop = as<Loop>(statement)) {
      each<Assign>(*loop, [&](const Assign& assign) {
        Size& size = tables_[assign.table];
        const bool is_few = frontiers.contains(assign.table);
        size.rows = is_few ? nodes_ / kOpenRounds : std::max(size.rows, nodes_);
        if (shapes_.table(assign.table).is_scalar()) size.rows = 1;
        for (const std::string& column : shapes_.columns(assign.table))
          size.values[column] = std::max(size.values[column], std::min(size.rows, nodes_));
        limit_values(size);
      });
      learn(loop->body, frontiers, rounds_of(*loop));
    }
    if (const Branch* branch = as<Branch>(statement)) {
      learn(branch->otherwise, frontiers, rounds);
      learn(branch->then, frontiers, rounds);
    }
    const Assign* assign = as<Assign>(statement);
    if (assign == nullptr || assign->mode != Assign::Mode::Replace ||
        (rounds > 1 && frontiers.contains(assign->table)))
      continue;
    Size& size = tables_[assign->table] = of(assign->query);
    if (shapes_.table(assign->table).is_scalar()) size.rows = 1;
  }
}

Count Sizes::count_of_path(const Path& path) const {
  if (path.is_step() || path.kind == Path::Kind::Negated) {
    const auto found = statistics_.find({path.step.text, ""});
    if (path.step.is(Term::Kind::Iri) && found != statistics_.end()) return found->second;
    return {nodes_ * kDegree * (path.step.is(Term::Kind::Iri) ? 1 : kDegree), nodes_, nodes_};
  }
  Count count = count_of_path(path.parts[0]);
  if (path.kind == Path::Kind::Inverse) std::swap(count.subjects, count.objects);
  if (repeats(path)) count.triples *= kLengthOfAWalk;
  for (const Path& part : std::span(path.parts).subspan(1)) {
    const Count next = count_of_path(part);
    count =
        path.kind == Path::Kind::Sequence
            ? Count{count.triples * next.triples / std::max({count.objects, next.subjects, 1.0}),
                    count.subjects, next.objects}
            : Count{count.triples + next.triples, std::max(count.subjects, next.subjects),
                    std::max(count.objects, next.objects)};
  }
  return count;
}

Size Sizes::of(const Triple& triple) const {
  const Count count = count_of_path(triple.path);
  Size size{count.triples};
  if (!triple.object.is_variable()) {
    const std::optional<Counted> counted = counted_by(triple);
    const auto found =
        counted && !counted->object.empty() ? statistics_.find(*counted) : statistics_.end();
    size.rows =
        found != statistics_.end() ? found->second.triples : count.subjects * kShareOfAClass;
  }
  if (!triple.subject.is_variable()) size.rows /= std::max(count.subjects, 1.0);
  for (const std::string& name : mentioned(triple)) size.values[name] = count.objects;
  if (triple.subject.is_variable())
    size.values[triple.subject.text] = triple.object.is_variable() ? count.subjects : size.rows;
  size.work = size.rows;
  limit_values(size);
  return size;
}

Operand Sizes::operand(const Element& element) const {
  Operand result{.is_looked_up = !contains<Element>(element, kIs<Query, Values, Service, Minus>),
                 .is_walk = contains<Path>(element, repeats)};
  Size& size = result.size;
  if (const Triple* triple = as<Triple>(element)) {
    size = of(*triple);
  } else if (const Query* select = as<Query>(element)) {
    size = of(*select);
  } else if (const Values* values = as<Values>(element)) {
    size.rows = size.work = static_cast<double>(values->rows.size());
    for (const Term& name : values->variables) size.values[name.text] = size.rows;
  } else if (const Read* rows = as<Read>(element)) {
    Size table = tables_.contains(rows->table) ? tables_.at(rows->table) : Size{nodes_};
    size.rows = std::max(table.rows, 1.0);
    size.work = size.rows * std::max(static_cast<double>(rows->bindings.size()) - 1, 1.0);
    for (const Read::Binding& cell : rows->bindings)
      size.values[cell.variable.text] =
          table.values.contains(cell.column) ? table.values[cell.column] : size.rows;
  } else {
    size.rows = 0;
    walk<Group>(element, [&](const Group& inner) {
      unite(size, of(inner));
      return false;
    });
  }
  limit_values(size);
  return result;
}

Size Sizes::of(const Group& group, const Size& given) const {
  Size size = given;
  std::vector<Operand> run;
  const auto join_run = [&] { size = plan_joins(size, std::exchange(run, {})).size; };
  for (const Element& element : group.elements) {
    if (is_joined(element)) run.push_back(operand(element));
    if (is_joined(element) || is<Filter>(element)) continue;
    join_run();
    if (const Bind* bind = as<Bind>(element)) {
      each<Call>(*bind, [&](const Call& /*call*/) { size.work += size.rows; });
      const std::string* copied = variable_name(bind->value);
      size.values[bind->target.text] =
          copied != nullptr && size.values.contains(*copied) ? size.values[*copied] : size.rows;
      continue;
    }
    Operand other = operand(element);
    other.is_looked_up = other.is_looked_up && is<Optional>(element);
    const Size matched = join_one(size, other);
    size.work = matched.work;
    if (is<Minus>(element)) size.rows *= kShareThatPasses;
    else size = {std::max(size.rows, matched.rows), matched.work, matched.values};
  }
  join_run();
  for (const Element& element : group.elements) {
    if (!is<Filter>(element)) continue;
    walk<Exists>(element, [&](const Exists& test) {
      size.work = of(test.pattern, size).work;
      return false;
    });
    size.rows *= kShareThatPasses;
  }
  limit_values(size);
  return size;
}

Size Sizes::of(const Query& query) const {
  Size size = of(query.where);
  for (const GroupKey& key : query.group_by) {
    const std::string* copied = variable_name(key.value);
    if (key.alias && copied != nullptr && size.values.contains(*copied))
      size.values[key.alias->text] = size.values[*copied];
  }
  if (is_grouped(query)) condense(size, group_variables(query));
  if (!query.having.empty()) size.rows *= kShareThatPasses;
  each<Call>(query.projection, [&](const Call& /*call*/) { size.work += size.rows; });
  std::map<std::string, double> columns;
  for (const Selection& selection : query.projection) {
    const std::string* copied = copied_variable(selection);
    columns[selection.target.text] =
        copied != nullptr && size.values.contains(*copied) ? size.values[*copied] : size.rows;
  }
  size.values = std::move(columns);
  if (query.distinct) condense(size, columns_of(query));
  if (query.limit) size.rows = std::min(size.rows, static_cast<double>(count_of(*query.limit)));
  limit_values(size);
  return size;
}

}  // namespace sparqal
