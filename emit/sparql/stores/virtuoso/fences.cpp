// Virtuoso copies the expression of a BIND to each use of its variable, and merges sub-selects with
// their surroundings. A sub-select with a LIMIT is left whole, so it serves as a fence.

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "emit/sparql/steps/plain.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// Past this many parts, in all its copies together, an expression is computed behind a fence.
constexpr int kMostCopiedParts = 100;

Group fenced(Group pattern) {
  const Columns columns = in_scope(pattern);
  Query rows = select(columns, std::move(pattern));
  rows.limit = integer(kNoLimit);
  return group_of(std::move(rows));
}

/// Calls `f`, innermost first, with each group that may become a sub-select: no value or graph
/// comes into it from outside.
template <class Root>
void each_closed_group(Root& root, const std::function<void(Group&)>& f) {
  walk<Group>(root, [&](Group& group) {
    for (Element& element : group.elements) {
      if (!is<Service, Graph, Filter, Bind>(element)) each_closed_group(element, f);
    }
    f(group);
    return false;
  });
}

}  // namespace

// In a chain of BINDs the copies multiply, until the query is refused as too large.
void fence_large_expressions(Adaptation& adaptation) {
  Mentions mentions = count_mentions(adaptation.query);
  const auto is_copied_much = [&](const Expression& value, const Term& target) {
    int parts = 0;
    each<Expression>(value, [&](const Expression& /*part*/) { ++parts; });
    const int copies = mentions[target.text] - 1;
    return copies > 2 && parts * copies > kMostCopiedParts;
  };
  // Each copy of a random value would be another.
  const auto is_drawn_again = [&](const Bind& bind) {
    return mentions[bind.target.text] > 2 &&
           contains<Call>(bind.value, [](const Call& call) { return call.name == "bif:rnd"; });
  };
  each_closed_group(adaptation.query.where, [&](Group& group) {
    rebuild(group, [&](Group& result, Element element) {
      if (Query* inner = as<Query>(element);
          inner != nullptr && !inner->is_sliced() && inner->order_by.empty() &&
          std::ranges::any_of(inner->projection, [&](const Selection& column) {
            return column.value && is_copied_much(*column.value, column.target);
          })) {
        inner->limit = integer(kNoLimit);
      }
      const Bind* bind = as<Bind>(element);
      const bool needs_fence =
          bind != nullptr && (is_copied_much(bind->value, bind->target) || is_drawn_again(*bind));
      result.elements.push_back(std::move(element));
      if (needs_fence) result = fenced(std::move(result));
    });
  });
}

// To DISTINCT and GROUP BY, two variables that OPTIONAL has left unbound may differ.
void fence_unbound_keys(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    if (has_unbound_keys(query, adaptation.shapes)) query.where = fenced(std::move(query.where));
  });
}

// Where one key of GROUP BY is a copy of another, a group may get the keys of another group.
void fence_copied_keys(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& query) {
    const Columns keys = group_variables(query);
    const auto copies_a_key = [&](const Bind& bind) {
      const std::string* original = variable_name(bind.value);
      return original != nullptr && has(keys, *original) && has(keys, bind.target.text);
    };
    if (keys.size() > 1 && contains<Bind>(query.where, copies_a_key))
      query.where = fenced(std::move(query.where));
  });
}

// An OPTIONAL may lose values in a branch of a UNION, or before an EXISTS if it follows another.
// A table has one for each column that may be unbound.
void fence_optional_branches(Adaptation& adaptation) {
  const auto count_optionals = [&](const Group& branch) {
    std::size_t count = 0;
    for (const Element& element : branch.elements) {
      if (is<Optional>(element)) ++count;
      if (is<Read>(element) && !adaptation.tables_are_values)
        count += in_scope(element).size() - adaptation.shapes.of(element).certain().size();
    }
    return count;
  };
  each_closed_group(adaptation.query.where, [&](Group& group) {
    if (contains<Exists>(group) && count_optionals({{group.elements[0]}}) > 1)
      group.elements[0] = Element(fenced({{group.elements[0]}}).elements[0]);
    for (Element& element : group.elements) {
      if (!is<Union>(element)) continue;
      for (Group& branch : as<Union>(element)->branches) {
        if (count_optionals(branch) > 0) branch = fenced(std::move(branch));
      }
    }
  });
}

// An EXISTS that compares with an aggregate is moved into its sub-select, and refused there.
void fence_tested_aggregates(Adaptation& adaptation) {
  each_closed_group(adaptation.query.where, [&](Group& group) {
    Names tested;
    each<Exists>(group, [&](const Exists& exists) { tested.merge(mentioned(exists.pattern)); });
    const auto is_tested = [&](const Selection& column) {
      return tested.contains(column.target.text) && contains<Aggregate>(column);
    };
    walk<Element>(group, [&](Element& element) {
      Query* inner = as<Query>(element);
      if (inner != nullptr && !inner->is_sliced() && inner->order_by.empty() &&
          std::ranges::any_of(inner->projection, is_tested))
        inner->limit = integer(kNoLimit);
      return !is<Service, Graph, Filter, Bind>(element);
    });
  });
}

// A choice among aggregates fails, or takes values from other rows. So they get a sub-select.
void lift_chosen_aggregates(Adaptation& adaptation) {
  const auto chooses = [](const Call& call) {
    return (call.name == "IF" || (call.name == "COALESCE" && call.arguments.size() > 1)) &&
           has_aggregate({call});
  };
  each<Query>(adaptation.query, [&](Query& query) {
    if (query.values || !is_grouped(query) ||
        (!contains<Call>(query.projection, chooses) && !contains<Call>(query.having, chooses) &&
         !contains<Call>(query.order_by, chooses)))
      return;
    const bool is_filtered = !query.having.empty();
    group_in_sub_select(query, adaptation.names);
    // It would move the filter back in.
    if (is_filtered) as<Query>(query.where.elements[0])->limit = integer(kNoLimit);
  });
}

}  // namespace sparqal::emit::virtuoso
