// Departures in patterns that several stores share.

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {
namespace {

/// The filters of the whole query, or of an OPTIONAL, rightly see all that there is.
void rename_in(Group& group, bool sees_all, NameSupply& names) {
  const Columns scope = in_scope(group);
  for (Element& element : group.elements) {
    if (is<Filter>(element) && !sees_all) {
      walk<Exists>(element, [&](Exists& exists) {
        Renaming own;
        for (const std::string& name : mentioned(exists)) {
          if (!has(scope, name)) own[name] = names.fresh(name);
        }
        rename(exists, own);
        return false;
      });
    }
    if (is<Filter, Bind, Service>(element)) continue;
    walk<Group>(element, [&](Group& inner) {
      rename_in(inner, is<Optional>(element), names);
      return false;
    });
  }
}

}  // namespace

// An EXISTS inside an operand of a join sees the values of the other operand. With names of their
// own, its other variables stay free.
void keep_exists_private(Adaptation& adaptation) {
  rename_in(adaptation.query.where, true, adaptation.names);
}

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
