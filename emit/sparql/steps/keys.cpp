//     EXISTS { SELECT ?a { ?b :w ?n FILTER(?n > ?a) } }
//         ==>     SELECT ?a { KEYS(?a) ?b :w ?n FILTER(?n > ?a) }

#include "emit/sparql/steps/keys.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal::emit {
namespace {

template <class Node>
Names given_to(const Node& node, const Names& given) {
  Names names = mentioned(node);
  std::erase_if(names, [&](const std::string& name) { return !given.contains(name); });
  return names;
}

bool sees_outside(const Group& group, const Names& given, const Shapes& shapes) {
  const std::span elements(group.elements);
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (is_joined(elements[i])) continue;
    const Bind* bind = as<Bind>(elements[i]);
    const Names used =
        bind != nullptr ? given_to(bind->value, given) : given_to(elements[i], given);
    if (used.empty()) continue;
    if (!shapes.unfiltered(is<Filter>(elements[i]) ? elements : elements.first(i)).binds(used))
      return true;
  }
  return false;
}

bool sees_outside(const Query& query, const Names& given, const Shapes& shapes) {
  Names used = given_to(query, given);
  for (const Selection& column : query.projection) {
    if (column.value) used.erase(column.target.text);
  }
  const Columns columns = columns_of(query);
  const auto is_selected = [&](const std::string& name) { return has(columns, name); };
  return !used.empty() && (query.is_sliced() || !std::ranges::all_of(used, is_selected) ||
                           !shapes.of(query.where).binds(used));
}

class Threader {
 public:
  Threader(const Keys& keys, Steps& steps) : keys_(keys), steps_(steps) {}

  void thread(Group& group) {
    const Names columns(keys_.columns.begin(), keys_.columns.end());
    const bool is_open = sees_outside(group, keys_.given, steps_.shapes);
    for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
      if (Minus* minus = as<Minus>(*at)) thread(*minus, Group{{group.elements.begin(), at}});
      else if (!is<Filter, Bind, Service>(*at)) thread(*at);
    }
    if (!is_open && steps_.shapes.of(group).binds(columns) &&
        (columns == keys_.given || group.elements.size() == 1))
      return;
    std::stable_partition(group.elements.begin(), group.elements.end(), std::not_fn(kIs<Filter>));
    for (Element& element : std::exchange(group.elements, {keys_.rows})) {
      group.elements.push_back(std::move(element));
      Bind* bind = as<Bind>(group.elements.back());
      if (bind == nullptr || !keys_.given.contains(bind->target.text)) continue;
      const Term given = std::exchange(bind->target, steps_.fresh(bind->target.text));
      compare(group, given, Term(bind->target));
    }
  }

 private:
  void thread(Element& element) {
    if (is_closed(element, keys_.given, steps_.shapes)) return;
    if (Query* select = as<Query>(element)) {
      element = threaded(std::move(*select));
    } else if (Optional* optional = as<Optional>(element)) {
      // Its filters see the keys on its left.
      Group operands = optional->pattern;
      std::erase_if(operands.elements, kIs<Filter>);
      if (!is_closed({operands}, keys_.given, steps_.shapes)) thread(optional->pattern);
    } else {
      walk<Group>(element, [&](Group& inner) {
        thread(inner);
        return false;
      });
    }
  }

  /// MINUS removes nothing where its sides share no variable, and a key would be one.
  void thread(Minus& minus, const Group& left) {
    const Names own = given_to(minus, keys_.given);
    const bool has_hidden_key = std::ranges::any_of(own, is_hidden);
    if (!has_hidden_key && is_closed({minus.pattern}, keys_.given, steps_.shapes)) return;
    Columns shared = in_scope(left);
    std::ranges::copy(keys_.given, std::back_inserter(shared));
    std::erase_if(shared, [&, right = in_scope(minus.pattern)](const std::string& name) {
      return is_hidden(name) || !has(right, name);
    });
    const Shape before = steps_.shapes.unfiltered(left.elements);
    const Shape removed = steps_.shapes.of(minus.pattern);
    const auto always_overlaps = [&](const std::string& name) {
      return (before.binds({name}) || has(keys_.columns, name)) && removed.binds({name});
    };
    if (shared.empty()) {
      minus.pattern = no_rows();
      return;
    }
    if (std::ranges::none_of(shared, always_overlaps))
      steps_.refuse("a `MINUS` on variables that may be unbound, inside `EXISTS` or `GRAPH ?g`",
                    "use `FILTER NOT EXISTS`");
    thread(minus.pattern);
  }

  Element threaded(Query query) {
    if (query.is_sliced()) {
      steps_.refuse("a `LIMIT` or `OFFSET` for each row of an `EXISTS`, or for each graph",
                    "assign the sub-select with `LET`, or number its rows with a window");
    }
    Renaming computed;
    for (const Selection& column : query.projection) {
      if (column.value && keys_.given.contains(column.target.text))
        computed[column.target.text] = steps_.names.fresh(column.target.text);
    }
    rename(query, computed);
    Query of_no_rows = query;
    const bool has_one_group = is_grouped(query) && query.group_by.empty();
    thread(query.where);
    for (const std::string& name : keys_.columns) {
      if (is_grouped(query) && !has(group_variables(query), name))
        query.group_by.push_back({{variable(name)}});
      if (!has(columns_of(query), name)) query.projection.push_back({variable(name)});
    }
    Group result = group_of(query);
    // An aggregate with no groups has a row even for a key with no match.
    if (has_one_group) {
      of_no_rows.where = no_rows();
      result =
          union_of({std::move(result), group_of(select(keys_.columns, Group{{keys_.rows}}),
                                                Minus{group_of(select(keys_.columns, query.where))},
                                                std::move(of_no_rows))});
    }
    if (!computed.empty()) result.elements.push_back(keys_.rows);
    for (const auto& [given, own] : computed) compare(result, variable(given), variable(own));
    return {std::move(result)};
  }

  /// Where the pattern computes a variable that is given, it does so under a name of its own.
  void compare(Group& group, const Term& given, const Term& own) {
    if (has(keys_.columns, given.text)) return append(group, Filter{compatible(given, own)});
    const Term outer = steps_.fresh(given.text);
    rename(group, {{given.text, outer.text}});
    append(group, Filter{compatible(outer, own)});
    append(group, Bind{built_in("COALESCE", outer, own), given});
  }

  static bool is_hidden(const std::string& name) { return name.starts_with("_graph"); }

  const Keys& keys_;
  Steps& steps_;
};

}  // namespace

bool is_closed(const Element& pattern, const Names& given, const Shapes& shapes) {
  if (given_to(pattern, given).empty()) return true;
  const auto is_open = [&](const auto& part) { return sees_outside(part, given, shapes); };
  return !contains<Group>(pattern, is_open) && !contains<Query>(pattern, is_open);
}

void thread_keys(Group& pattern, const Keys& keys, Steps& steps) {
  Threader(keys, steps).thread(pattern);
}

Expression compatible(const Term& a, const Term& b) {
  return built_in("sameTerm", built_in("COALESCE", a, b, integer(0)),
                  built_in("COALESCE", b, a, integer(0)));
}

}  // namespace sparqal::emit
