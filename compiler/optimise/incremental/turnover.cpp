#include "compiler/optimise/incremental/turnover.hpp"

#include "compiler/analysis/duplicates.hpp"

namespace sparqal {
namespace {

/// For each column of one read of a table, the variables that may have its value.
using Trail = std::map<std::string, Names>;

/// Whether the expression may give the value of one of the variables.
bool may_choose(const Expression& expression, const Names& names) {
  const auto any = [&](const auto& node) {
    return Names{"COALESCE", "IF", "IRI", "MAX", "MIN", "SAMPLE", "STR"}.contains(node.name) &&
           std::ranges::any_of(node.arguments, [&](const auto& e) { return may_choose(e, names); });
  };
  const std::string* name = variable_name(expression);
  return name != nullptr ? names.contains(*name)
                         : (is<Call>(expression) && any(*as<Call>(expression))) ||
                               (is<Aggregate>(expression) && any(*as<Aggregate>(expression)));
}

/// Whether a branch keeps just the rows with certain values, which are done while others move on.
bool sets_aside(const Group& branch) {
  return branch.elements.size() == 2 && is<Read>(branch.elements[0]) &&
         is<Filter>(branch.elements[1]) && !contains<Exists>(branch);
}

/// Follows the rows of one table through the queries of a round.
class Tracker {
 public:
  explicit Tracker(const Site& site) : table_(site.assign().table) {
    for (const Statement& statement : site.loop().body) {
      if (const Assign* assign = as<Assign>(statement)) queries_[assign->table] = &assign->query;
    }
  }

  std::vector<Trail> through(const Query& query) {
    std::vector<Trail> trails = through(query.where);
    for (Trail& trail : trails) {
      for (auto& [column, names] : trail) {
        Names selected;
        for (const Selection& selection : query.projection) {
          if (may_choose(selection.value.value_or(Expression{selection.target}), names))
            selected.insert(selection.target.text);
        }
        names = std::move(selected);
      }
    }
    return trails;
  }

 private:
  std::vector<Trail> through(const Group& group) {
    std::vector<Trail> trails;
    const auto add = [&](const std::vector<Trail>& more) {
      for (const Trail& trail : more) {
        if (!has(trails, trail)) trails.push_back(trail);
      }
      return false;
    };
    for (const Element& element : group.elements) {
      if (const Read* rows = as<Read>(element)) add(through(*rows));
      else if (const Query* select = as<Query>(element)) add(through(*select));
      else if (!is<Filter, Minus, Bind>(element))
        walk<Group>(element,
                    [&](const Group& inner) { return !sets_aside(inner) && add(through(inner)); });
      const Bind* bind = as<Bind>(element);
      for (Trail& trail : trails) {
        for (auto& [column, names] : trail) {
          if (bind != nullptr && may_choose(bind->value, names)) names.insert(bind->target.text);
        }
      }
    }
    return trails;
  }

  std::vector<Trail> through(const Read& rows) {
    if (rows.table == table_) {
      Trail trail;
      for (const Read::Binding& cell : rows.bindings) trail[cell.column] = {cell.variable.text};
      return {trail};
    }
    if (known_.try_emplace(rows.table).second && queries_.contains(rows.table))
      known_[rows.table] = through(*queries_[rows.table]);
    std::vector<Trail> trails = known_[rows.table];
    for (Trail& trail : trails) {
      for (auto& [column, names] : trail) {
        Names bound;
        for (const Read::Binding& cell : rows.bindings) {
          if (names.contains(cell.column)) bound.insert(cell.variable.text);
        }
        names = std::move(bound);
      }
    }
    return trails;
  }

  const std::string& table_;
  std::map<std::string, const Query*> queries_;
  std::map<std::string, std::vector<Trail>> known_;
};

}  // namespace

bool is_lasting(const Site& site) {
  const Query& query = site.assign().query;
  const auto comes_back = [&](const Trail& trail) {
    return std::ranges::all_of(columns_of(query), [&](const std::string& column) {
      return trail.contains(column) && trail.at(column).contains(column);
    });
  };
  const auto sums = [](const Aggregate& total) {
    return total.name == "SUM" || total.name == "AVG";
  };
  return std::ranges::any_of(Tracker(site).through(query), comes_back) ||
         (site.ends_at_its_fixpoint() && !contains<Aggregate>(site.loop(), sums));
}

bool is_passing(const Site& site) {
  const Assign& assign = site.assign();
  const auto selects = [](const Element& element) { return is<Filter, Minus>(element); };
  const auto has_having = [](const Query& query) { return !query.having.empty(); };
  if (!reads(assign, assign.table) && !contains<Element>(assign, selects) &&
      !contains<Query>(assign, has_having))
    return false;
  const auto consumes = [&](const Assign& other) {
    return other.table != assign.table && reads(other, other.table) &&
           contains<Element>(other, [&](const Element& element) {
             return is<Union, Minus, Filter>(element) && reads(element, assign.table);
           });
  };
  return (std::holds_alternative<Ask>(site.loop().until) &&
          reads(site.loop().until, assign.table)) ||
         contains<Assign>(site.loop(), consumes);
}

}  // namespace sparqal
