// A loop whose table is only read for some values of a column is only run for those:
//
//     x <- S;                              wanted <- { ?a a :Start };  x <- S for wanted;
//     DO ( x <- Q(x) );            ==>     DO ( x <- Q(x) for wanted );
//     { ?a a :Start QVALUES(x) }           { ?a a :Start QVALUES(x) }
//
// Safe if Q, for one value of the column, reads only rows of `x` with that value. A closure that
// does not is turned round first.

#include <fmt/core.h>

#include "compiler/analysis/changes.hpp"
#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/loops/closure.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/restrict.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// For each variable of which only some values matter: a pattern that binds `kWanted` to those.
using Demands = std::map<std::string, Group>;
constexpr const char* kWanted = "#wanted";

/// The IRIs of `?v = :a`, of `?v IN (:a, :b)`, or of several such joined by `||`.
std::optional<Values> allowed_by(const Expression& condition) {
  const Call* test = as<Call>(condition);
  if (test != nullptr && test->kind == Call::Kind::Operator && test->name == "||") {
    std::optional<Values> all = allowed_by(test->arguments[0]);
    for (const Expression& other : std::span(test->arguments).subspan(1)) {
      const std::optional<Values> more = allowed_by(other);
      if (!all || !more || more->variables != all->variables) return std::nullopt;
      all->rows.insert(all->rows.end(), more->rows.begin(), more->rows.end());
    }
    return all;
  }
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
      const Names seen = bound_at(group, i, shapes_);
      Demands own = demands;
      std::erase_if(own, [&](const auto& entry) { return !seen.contains(entry.first); });
      look_in(group.elements[i], own);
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

  // FIXPOINT does not count duplicates, so the rows of one value may go on multiplying for others.
  if (site.ends_at_its_fixpoint() && !shapes.table(table).is_set() &&
      !ignores_duplicates(round->query))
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
    if (!narrow) {
      context.stopped(
          loop.body[0].span,
          fmt::format("`{}` is computed for all `?{}`: the rows of one depend on those of others",
                      table, column));
      continue;
    }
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
