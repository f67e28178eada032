#include "compiler/syntax/names.hpp"

namespace sparqal {
namespace {

class VisibleNames {
 public:
  void add(const Term& term) {
    if (term.is_variable() && seen_.insert(term.text).second) names_.push_back(term.text);
  }

  void add(const Group& group) {
    for (const Element& element : group.elements) add(element);
  }

  void add(const Values& values) {
    for (const Term& term : values.variables) add(term);
  }

  void add(const Query& query) {
    for (const Selection& selection : query.projection) add(selection.target);
    if (!query.star) return;
    add(query.where);
    if (query.values) add(*query.values);
  }

  void add(const Element& element) {
    match(
        element.node, [](const Minus&) {}, [](const Filter&) {},
        [&](const Triple& triple) { each<Term>(triple, [&](const Term& term) { add(term); }); },
        [&](const Read& read) { each<Term>(read, [&](const Term& term) { add(term); }); },
        [&](const Union& alternatives) {
          for (const Group& branch : alternatives.branches) add(branch);
        },
        [&](const Graph& graph) {
          add(graph.name);
          add(graph.pattern);
        },
        [&](const Optional& optional) { add(optional.pattern); },
        [&](const Service& service) { add(service.pattern); },
        [&](const PathSearch& search) {
          for (const Term* column : {&search.start, &search.end, &search.path}) add(*column);
          if (search.length) add(*search.length);
        },
        [&](const Bind& bind) { add(bind.target); }, [&](const Group& group) { add(group); },
        [&](const Values& values) { add(values); }, [&](const Query& query) { add(query); });
  }

  template <class Node>
  static Columns of(const Node& node) {
    VisibleNames visible;
    visible.add(node);
    return std::move(visible.names_);
  }

 private:
  Columns names_;
  Names seen_;
};

}  // namespace

std::string NameSupply::fresh(const std::string& stem) {
  std::string name = stem;
  while (!taken_.insert(name).second) {
    name = stem + "_" + std::to_string(++last_number_.try_emplace(stem, 1).first->second);
  }
  return name;
}

Columns in_scope(const Group& group) { return VisibleNames::of(group); }
Columns in_scope(const Element& element) { return VisibleNames::of(element); }
Columns columns_of(const Query& query) { return VisibleNames::of(query); }

Columns group_variables(const Query& query) {
  Columns names;
  for (const GroupKey& key : query.group_by) {
    if (const auto* name = key.alias ? &key.alias->text : variable_name(key.value)) {
      names.push_back(*name);
    }
  }
  return names;
}

Group solutions_of_construct(Query query) {
  if (!query.is_sliced() && !is_grouped(query) && query.having.empty()) return query.where;
  for (const std::string& name :
       is_grouped(query) ? group_variables(query) : in_scope(query.where)) {
    query.projection.push_back({variable(name)});
  }
  query.form = Query::Form::Select;
  query.constructed.clear();
  query.dataset = {};
  return {{{std::move(query)}}};
}

const std::string* variable_name(const Expression& expression) {
  const Term* term = as<Term>(expression);
  return term != nullptr && term->is_variable() ? &term->text : nullptr;
}

const std::string* copied_variable(const Selection& selection) {
  return selection.value ? variable_name(*selection.value) : &selection.target.text;
}

bool has_aggregate(const Expression& expression) {
  bool found = false;
  walk<Expression>(expression, [&](const Expression& part) {
    found = found || is<Aggregate>(part) || (is<Call>(part) && as<Call>(part)->distinct);
    return !found && !is<Exists>(part);
  });
  return found;
}

bool is_grouped(const Query& query) {
  const auto selects = [](const Selection& s) { return s.value && has_aggregate(*s.value); };
  const auto sorts = [](const SortKey& key) { return has_aggregate(key.value); };
  return !query.group_by.empty() || std::ranges::any_of(query.projection, selects) ||
         std::ranges::any_of(query.having, has_aggregate) ||
         std::ranges::any_of(query.order_by, sorts);
}

bool counts_distinct_rows(const Query& query) {
  const auto counts_rows = [](const Aggregate& a) { return a.distinct && a.arguments.empty(); };
  return contains<Aggregate>(query.projection, counts_rows) ||
         contains<Aggregate>(query.having, counts_rows) ||
         contains<Aggregate>(query.order_by, counts_rows);
}

}  // namespace sparqal
