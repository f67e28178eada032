// Departures in patterns that several stores share.

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {

// To Virtuoso, VALUES is a filter on its surroundings: a UNION of two is their intersection. In an
// update, RDF4J takes it for a VALUES after the query.
void isolate_values(Adaptation& adaptation) {
  const bool tables_are_values = adaptation.tables_are_values;
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    for (Element& element : group.elements) {
      if (is<Values>(element) || (tables_are_values && is<Read>(element))) {
        element = {select(in_scope(element), Group{{element}})};
      }
    }
  });
}

// In a join, `?a :p ?a` may match as if its variables were two.
void compare_repeated_variables(Adaptation& adaptation) {
  walk<Element>(adaptation.query, [&](Element& element) {
    const Triple* triple = as<Triple>(element);
    if (triple == nullptr || !triple->path.is_step()) return !is<Service>(element);
    Group apart = group_of(*triple);
    std::vector<Expression> conditions;
    Names seen;
    each<Term>(apart, [&](Term& term) {
      if (!term.is_variable() || seen.insert(term.text).second) return;
      const Term first = std::exchange(term, variable(adaptation.names.fresh(term.text)));
      conditions.push_back(operation("=", built_in("COALESCE", first), term));
    });
    if (conditions.empty()) return false;
    append(apart, Filter{all_of(std::move(conditions))});
    element = {std::move(apart)};
    return false;
  });
}

// A triple that is in two FROM graphs matches twice.
void match_merged_graphs_once(Adaptation& adaptation) {
  if (adaptation.query.dataset.defaults.size() < 2) return;
  const auto once = [&](Triple part) {
    Element match{std::move(part)};
    const Columns columns = in_scope(match);
    if (columns.empty()) return Element{group_of(filter_exists({{match}}))};
    return Element{select_distinct(columns, {{match}})};
  };
  each_local_group(adaptation.query, [&](Group& group, bool in_default_graph) {
    for (Element& element : group.elements) {
      if (in_default_graph && is<Triple>(element) && !repeats(as<Triple>(element)->path))
        element = {spell_out_path(*as<Triple>(element), adaptation.names, once)};
    }
  });
}

}  // namespace sparqal::emit
