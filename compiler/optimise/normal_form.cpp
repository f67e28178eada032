// Wordings that mean the same become one, so that no later pass need know them all:
//
//     MINUS { P },  OPTIONAL { P } FILTER(!BOUND(?v)),  FILTER(!EXISTS { P })
//                                     ==>     FILTER NOT EXISTS { P }
//     SELECT ?a { P } GROUP BY ?a     ==>     SELECT DISTINCT ?a { P }
//     { SELECT DISTINCT * { P } }     ==>     P, where no duplicate would be seen
//     FILTER(A && EXISTS { P })       ==>     FILTER(A) FILTER EXISTS { P }
//     y <- x;  ... QVALUES(y) ...     ==>     ... QVALUES(x) ..., until either is assigned
//
// The first is safe if `P` is a plain join, and each variable that it shares with the rows before
// it is always bound in those. MINUS needs at least one such, and all of them bound in `P` too.

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"
#include "compiler/optimise/optimise.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"

namespace sparqal {
namespace {

/// The variable of `FILTER(!BOUND(?v))`, or null.
const std::string* tested_unbound(const Element& element) {
  const Call* negation =
      is<Filter>(element) ? as_call(as<Filter>(element)->condition, "!") : nullptr;
  const Call* test = negation != nullptr ? as_call(negation->arguments[0], "BOUND") : nullptr;
  return test != nullptr ? variable_name(test->arguments[0]) : nullptr;
}

void add_conditions(const Expression& condition, std::vector<Element>& filters) {
  const Call* both = as_call(condition, "&&");
  const Call* negation = as_call(condition, "!");
  const auto stands_alone = [](const Expression& part) {
    return contains<Exists>(part) || tested_unbound({Filter{part}}) != nullptr;
  };
  if (both != nullptr && std::ranges::any_of(both->arguments, stands_alone)) {
    for (const Expression& part : both->arguments) add_conditions(part, filters);
  } else if (negation != nullptr && is<Exists>(negation->arguments[0])) {
    const Exists& test = *as<Exists>(negation->arguments[0]);
    filters.push_back({Filter{{Exists{test.pattern, !test.negated}}}});
  } else {
    filters.push_back({Filter{condition}});
  }
}

class Normaliser {
 public:
  Normaliser(const Query& query, const Shapes& shapes, bool turns_minus)
      : turns_minus_(turns_minus),
        shapes_(shapes),
        mentions_(count_mentions(query)),
        names_(mentioned(query)) {}

  /// `as_set`: nothing sees how often the group has a row.
  void normalise(Group& group, bool as_set) {
    for (Element& element : group.elements) {
      if (Query* select = as<Query>(element)) {
        normalise(*select, as_set);
        drop_idle_distinct(*select, as_set);
      } else if (!is<Filter, Bind, Service, Graph>(element)) {
        walk<Group>(element, [&](Group& inner) {
          normalise(inner, as_set);
          return false;
        });
      }
    }
    for (Element& element : std::exchange(group.elements, {})) {
      if (is<Filter>(element)) add_conditions(as<Filter>(element)->condition, group.elements);
      else group.elements.push_back(std::move(element));
    }
    for (std::size_t at = group.elements.size(); at-- > 0;) {
      if (is<Minus>(group.elements[at]) && turns_minus_) turn_minus(group, at);
      else if (is<Optional>(group.elements[at])) turn_optional(group, at);
    }
  }

  void normalise(Query& query, bool as_set = false) {
    if (counts_distinct_rows(query)) return;
    normalise(query.where, ignores_duplicates(query) ||
                               (as_set && is_row_wise(query) && !contains<Call>(query, varies)));
    Query ungrouped = query;
    ungrouped.group_by.clear();
    std::vector<std::string> keys;
    for (const GroupKey& key : query.group_by) {
      if (key.alias || variable_name(key.value) == nullptr) return;
      keys.push_back(*variable_name(key.value));
    }
    Columns copied;
    for (const Selection& selection : query.projection) {
      if (copied_variable(selection) == nullptr) return;
      copied.push_back(*copied_variable(selection));
    }
    // With no rows, stores differ on whether there is a group.
    if (keys.empty() || !is_row_wise(ungrouped) || !query.order_by.empty() ||
        !std::ranges::is_permutation(keys, copied))
      return;
    query = std::move(ungrouped);
    query.distinct = true;
  }

 private:
  /// One that projects variables away stays, since it may leave far fewer rows to join.
  void drop_idle_distinct(Query& select, bool as_set) const {
    if (!select.distinct || select.is_sliced()) return;
    select.distinct = false;
    const bool selects_all =
        is_row_wise(select) && in_scope(select.where).size() <= select.projection.size();
    select.distinct = !(as_set && selects_all) && !shapes_.of(select).is_set();
  }

  [[nodiscard]] bool is_plain_join(const Group& group) const {
    const auto is_plain = [](const Element& element) {
      return is<Read, Filter>(element) ||
             (is<Triple>(element) && !contains<Path>(element, repeats));
    };
    return std::ranges::all_of(group.elements, is_plain) && !contains<Query>(group) &&
           is_deterministic(group, shapes_);
  }

  void turn_minus(Group& group, std::size_t at) {
    const Group left{
        {group.elements.begin(), group.elements.begin() + static_cast<std::ptrdiff_t>(at)}};
    Group right = as<Minus>(group.elements[at])->pattern;
    const Names shared = common(names_in_scope(left), names_in_scope(right));
    if (!is_plain_join(right) || shared.empty() ||
        !shapes_.unfiltered(left.elements).binds(shared) ||
        !shapes_.unfiltered(right.elements).binds(shared))
      return;
    Renaming own;
    for (const auto& [name, count] : count_mentions(right)) {
      if (!shared.contains(name) && mentions_[name] > count) own[name] = names_.fresh(name);
    }
    rename(right, own);
    group.elements[at] = {filter_not_exists(std::move(right))};
  }

  void turn_optional(Group& group, std::size_t at) {
    Group right = as<Optional>(group.elements[at])->pattern;
    const Shape left = shapes_.unfiltered({group.elements.data(), at});
    const Shape matched = shapes_.unfiltered(right.elements);
    const auto test = std::ranges::find_if(group.elements, [&](const Element& element) {
      const std::string* name = tested_unbound(element);
      return name != nullptr && matched.binds({*name}) && !left.variables.contains(*name);
    });
    if (test == group.elements.end()) return;
    Mentions inside = count_mentions(right);
    // `BIND(true AS ?found)` is only there to be tested.
    std::erase_if(right.elements, [&](const Element& element) {
      const Bind* mark = as<Bind>(element);
      return mark != nullptr && mentioned(mark->value).empty() && is<Term>(mark->value) &&
             inside[mark->target.text] == 1;
    });
    if (!is_plain_join(right)) return;
    ++inside[*tested_unbound(*test)];
    const auto stays_apart = [&](const auto& entry) {
      return mentions_[entry.first] == entry.second
                 ? true
                 : left.binds({entry.first}) &&
                       (!matched.variables.contains(entry.first) || matched.binds({entry.first}));
    };
    if (!std::ranges::all_of(inside, stays_apart)) return;
    *test = {filter_not_exists(right)};
    group.elements.erase(group.elements.begin() + static_cast<std::ptrdiff_t>(at));
  }

  bool turns_minus_;
  const Shapes& shapes_;
  Mentions mentions_;
  NameSupply names_;
};

void read_originals(Block& block, const Shapes& shapes) {
  for (auto at = block.begin(); at != block.end(); ++at) {
    const Assign* assign = as<Assign>(*at);
    if (assign == nullptr || assign->mode != Assign::Mode::Replace) continue;
    const std::optional<Copy> copy = as_copy(assign->query, shapes);
    if (!copy || !copy->keeps_duplicates ||
        !std::ranges::is_permutation(shapes.columns(assign->table), shapes.columns(copy->table)))
      continue;
    for (auto next = at + 1; next != block.end(); ++next) {
      const TableCounts assigned = count_assignments(*next);
      if (is<Assign>(*next)) {
        each<Read>(*next, [&](Read& rows) {
          if (rows.table == assign->table) rows.table = copy->table;
        });
      }
      if (assigned[assign->table] + assigned[copy->table] > 0) break;
    }
  }
}

}  // namespace

void bring_to_normal_form(Algebra& algebra, Context& context) {
  const Shapes shapes(algebra.body);
  each<Statement>(algebra.body, [&](Statement& statement) {
    each_own_query(statement, [&](Query& query) {
      const Query before = query;
      if (can_be_nested(query))
        Normaliser(query, shapes, context.is_on(kMinusPass)).normalise(query);
      if (query == before) return;
      simplify(query, shapes);
      context.changed(statement.span, "the query is put in its normal form");
    });
  });
  each<Loop>(algebra.body, [&](Loop& loop) { read_originals(loop.body, shapes); });
}

}  // namespace sparqal
