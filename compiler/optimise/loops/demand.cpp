// A loop whose table is only read for some values of a column is only run for those:
//
//     x <- S;  DO ( x <- Q(x) );                 wanted <- { ?a a :Start };
//     SELECT ... { ?a a :Start QVALUES(x) }  ==> x <- S for wanted;  DO ( x <- Q(x) for wanted );
//     ...
//
// Safe if Q, for one value of the column, reads only rows of `x` with that value. Where it does
// not, but the loop joins up the pairs that it started with until there are no more, it is turned
// round first: E∘x, x∘x and x∘E all reach the same fixpoint from E.

#include <fmt/core.h>

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/incremental/accumulating_loop.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/restrict.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/optimise/substitute.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// For each variable of which only some values matter: a pattern that binds `kWanted` to those.
using Demands = std::map<std::string, Group>;
constexpr const char* kWanted = "#wanted";

/// The IRIs of `?v = :a` or `?v IN (:a, :b)`.
std::optional<Values> allowed_by(const Expression& condition) {
  const Call* test = as<Call>(condition);
  if (test == nullptr || test->kind == Call::Kind::Custom ||
      !Names{"=", "IN", "sameTerm"}.contains(test->name))
    return std::nullopt;
  std::vector<Expression> parts = test->arguments;
  if (test->name != "IN" && variable_name(parts[0]) == nullptr) std::swap(parts[0], parts[1]);
  if (variable_name(parts[0]) == nullptr || parts.size() < 2) return std::nullopt;
  Values values{{*as<Term>(parts[0])}};
  for (const Expression& part : std::span(parts).subspan(1)) {
    if (!is<Term>(part) || !as<Term>(part)->is(Term::Kind::Iri)) return std::nullopt;
    values.rows.push_back({*as<Term>(part)});
  }
  return values;
}

/// Finds what the reads of one column of a table are joined with.
class DemandFinder {
 public:
  /// `later` has the tables that cannot be read before the loop.
  DemandFinder(std::string table, std::string column, const TableCounts& later,
               const Shapes& shapes)
      : table_(std::move(table)), column_(std::move(column)), later_(later), shapes_(shapes) {}

  std::vector<Group> found;  ///< One for each read that has a demand.

  void look_in(const Group& group, Demands demands) {
    if (!reads(group, table_)) return;
    const Names bound = shapes_.unfiltered(group.elements).certain();
    std::erase_if(demands, [&](const auto& entry) { return !bound.contains(entry.first); });
    demands.merge(demands_in(group));
    for (std::size_t i = 0; i < group.elements.size(); ++i) {
      const Element& element = group.elements[i];
      const std::size_t seen = is<Filter>(element) ? group.elements.size() : i;
      const Shape shape = is_joined(element) ? shapes_.of(element)
                                             : shapes_.unfiltered({group.elements.data(), seen});
      Demands own = demands;
      std::erase_if(own, [&](const auto& entry) { return !shape.binds({entry.first}); });
      look_in(element, own);
    }
  }

 private:
  void look_in(const Element& element, const Demands& demands) {
    if (const Read* rows = as<Read>(element)) {
      const auto cell = std::ranges::find(rows->bindings, column_, &Read::Binding::column);
      if (rows->table == table_ && cell != rows->bindings.end() &&
          demands.contains(cell->variable.text))
        found.push_back(demands.at(cell->variable.text));
    } else if (const Query* select = as<Query>(element)) {
      Demands inner;
      for (const auto& [column, source] : sources_of(*select, names_in_scope(element), shapes_)) {
        if (demands.contains(column) && keeps_groups_apart(*select))
          inner[source] = demands.at(column);
      }
      look_in(select->where, std::move(inner));
    } else if (!is<Graph, Service>(element)) {
      walk<Group>(element, [&](const Group& inner) {
        look_in(inner, demands);
        return false;
      });
    }
  }

  [[nodiscard]] Demands demands_in(const Group& group) const {
    Group others;
    for (const Element& element : group.elements) {
      const std::optional<Values> listed =
          is<Filter>(element) ? allowed_by(as<Filter>(element)->condition) : std::nullopt;
      if (listed) append(others, *listed);
      else if (!is<Bind>(element) && !reads_any(element, later_))
        others.elements.push_back(element);
    }
    const auto selects = [](const Element& element) {
      const Triple* triple = as<Triple>(element);
      return is<Values, Filter, Read>(element) ||
             (triple != nullptr &&
              (!triple->subject.is_variable() || !triple->object.is_variable()));
    };
    Demands demands;
    std::erase_if(others.elements, kIs<Optional, Minus>);
    for (const std::string& name : shapes_.unfiltered(others.elements).certain()) {
      Group rows = envelope_of(others, {name}, shapes_);
      if (!shapes_.of(rows).binds({name}) || !contains<Element>(rows, selects)) continue;
      rename(rows, {{name, kWanted}});
      demands[name] = std::move(rows);
    }
    return demands;
  }

  std::string table_;
  std::string column_;
  const TableCounts& later_;
  const Shapes& shapes_;
};

bool is_same_join(Group first, const Group& second, const Columns& seen) {
  constexpr std::size_t kMostToPermute = 5;
  std::vector<std::size_t> order(first.elements.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
  const std::vector<Element> elements = first.elements;
  const bool commutes =
      order.size() <= kMostToPermute && std::ranges::none_of(elements, kIs<Optional, Minus, Bind>);
  do {
    for (std::size_t i = 0; i < order.size(); ++i) first.elements[i] = elements[order[i]];
    if (with_canonical_names(first, seen) == with_canonical_names(second, seen)) return true;
  } while (commutes && std::ranges::next_permutation(order).found);
  return false;
}

/// Whether the step joins a pair of the table, end to end, with another or with one of `edges`.
bool composes(const Group& step, const Group& edges, const Head& head) {
  if (contains<Element>(step, kIs<Optional, Minus, Bind>)) return false;
  for (std::size_t i = 0; i < step.elements.size(); ++i) {
    const Read* pair = as<Read>(step.elements[i]);
    if (pair == nullptr || pair->table != head.table || pair->bindings.size() != 2) continue;
    const bool keeps_first = pair->bindings[0].variable.text == pair->bindings[0].column;
    const Read::Binding& kept = pair->bindings[keeps_first ? 0 : 1];
    const std::string& middle = pair->bindings[keeps_first ? 1 : 0].variable.text;
    Group rest = step;
    rest.elements.erase(rest.elements.begin() + static_cast<std::ptrdiff_t>(i));
    if (kept.variable.text != kept.column || has(head.columns, middle) ||
        mentioned(rest).contains(kept.column))
      continue;
    rename(rest, {{middle, kept.column}});
    if (offered_table({rest}, head) == head.table || is_same_join(rest, edges, head.columns))
      return true;
  }
  return false;
}

/// If the loop computes the transitive closure of its first rows: a query that does so too, and
/// that keeps the values of `column` apart.
std::optional<Query> turned(const Assign& start, const Site& site, const std::string& column,
                            const Shapes& shapes) {
  const std::optional<Accumulation> growth =
      as_accumulation(start.table, site.assign().query, shapes);
  if (!growth || !growth->head.is_set() || growth->head.columns.size() != 2 ||
      !site.ends_at_its_fixpoint() || !site.assign().query.distinct ||
      !shapes.table(start.table).binds(names_in_scope(Element{start.query})))
    return std::nullopt;
  const Head& head = growth->head;
  const std::vector<Step> first = steps_of(start.query, head, shapes);
  if (first.size() != 1 || !is_deterministic(start.query, shapes)) return std::nullopt;
  const Group& edges = first[0].pattern;
  bool keeps_edges = growth->keeps_rows;
  bool grows = false;
  for (const Step& step : growth->steps) {
    if (step.had_novelty_test && !growth->keeps_rows) return std::nullopt;
    if (is_same_join(step.pattern, edges, head.columns)) keeps_edges = true;
    else if (composes(step.pattern, edges, head)) grows = true;
    else return std::nullopt;
  }
  if (!keeps_edges || !grows) return std::nullopt;
  const std::string middle = NameSupply(mentioned(start.query)).fresh("middle");
  Read so_far = head.rows_of(head.table);
  Read next = so_far;
  rename(so_far, {{head.columns[head.columns[0] == column ? 1 : 0], middle}});
  rename(next, {{column, middle}});
  Query edge = start.query;
  edge.distinct = false;
  Query query = head.combine(
      {group_of(head.rows_of(head.table)), group_of(so_far, as_sub_select(edge, next))});
  simplify(query, shapes);
  return query;
}

/// The query for the wanted values, if it then reads only rows of the table that have them.
std::optional<Query> kept_apart(const Query& query, const std::string& table, const Read& wanted,
                                const Shapes& shapes) {
  int apart = 0;
  Query result = restricted(query, wanted, shapes, [&](const Read& rows, const Read& keys) {
    const bool is_apart = rows.table == table && has(rows.bindings, keys.bindings[0]);
    apart += is_apart ? 1 : 0;
    return is_apart ? std::optional(table) : std::nullopt;
  });
  return apart == count_reads(query)[table] ? std::optional(std::move(result)) : std::nullopt;
}

/// Tells whether it put a statement before the loop.
bool narrow_loop(Block& block, std::size_t at, Context& context) {
  Loop& loop = *as<Loop>(block[at]);
  Assign* round = loop.body.size() == 1 ? as<Assign>(loop.body[0]) : nullptr;
  const Site site{block, at, 0};
  if (round == nullptr || round->mode != Assign::Mode::Replace ||
      count_assignments(block)[round->table] != 2 ||
      !(site.ends_at_its_fixpoint() || std::holds_alternative<Times>(loop.until)))
    return false;
  const std::string table = round->table;
  const auto here = block.begin() + static_cast<std::ptrdiff_t>(at);
  const auto first = std::find_if(block.begin(), here, [&](const Statement& s) {
    return is<Assign>(s) && as<Assign>(s)->table == table;
  });
  if (first == here || reads(std::span(block.begin(), here), table)) return false;
  Assign& start = *as<Assign>(*first);
  Shapes shapes(block);
  const TableCounts later = count_assignments(std::span(first, block.end()));
  if (!can_be_nested(start.query) || !can_be_nested(round->query) ||
      !is_deterministic(round->query, shapes) || reads_any(start, later))
    return false;

  const std::span after(here + 1, block.end());
  for (const std::string& column : shapes.table(table).certain()) {
    DemandFinder finder(table, column, later, shapes);
    each_query(after, [&](const Query& query) {
      if (can_be_nested(query)) finder.look_in(query.where, {});
    });
    if (finder.found.empty() || std::ssize(finder.found) != count_reads(after)[table]) continue;
    Query values = select_distinct({kWanted}, union_of(finder.found));
    rename(values, {{column, NameSupply(mentioned(values)).fresh(column)}, {kWanted, column}});
    simplify(values, shapes);
    const Assign wanted{table_names(block).fresh(table + "_wanted"), std::move(values)};
    Shapes more = shapes;
    more.learn(wanted);
    const Read keys = read(wanted.table, {column});
    std::optional<Query> narrow = kept_apart(round->query, table, keys, more);
    if (const std::optional<Query> other =
            narrow ? std::nullopt : turned(start, site, column, shapes))
      narrow = kept_apart(*other, table, keys, more);
    if (!narrow) continue;
    round->query = std::move(*narrow);
    if (!shapes.of(start.query).has_no_rows) start.query = restricted(start.query, keys, more);
    context.changed(
        loop.body[0].span,
        fmt::format("`{}` is computed only for the `?{}` that are read", table, column));
    block.insert(first, {wanted, first->span});
    return true;
  }
  return false;
}

}  // namespace

void compute_on_demand(Algebra& algebra, Context& context) {
  for (std::size_t at = 0; at < algebra.body.size(); ++at) {
    if (is<Loop>(algebra.body[at]) && narrow_loop(algebra.body, at, context)) ++at;
  }
}

}  // namespace sparqal
