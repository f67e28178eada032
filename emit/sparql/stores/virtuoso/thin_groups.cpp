// Virtuoso's departures in a group with too little to join. It gets one more operand, of one row.

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// Virtuoso would simplify any plainer row away.
void give_a_row(Group& group, NameSupply& names) {
  const Term row = variable(names.fresh("_one"));
  Query one_row = select({row.text}, group_of(Values{{row}, {{integer(1)}, {integer(2)}}}));
  one_row.limit = integer(1);
  group.elements.insert(group.elements.begin(), {std::move(one_row)});
}

bool matches_nothing(const Group& group) {
  return std::ranges::none_of(group.elements, [](const Element& element) {
    return !is<Filter, Minus>(element) &&
           (contains<Triple>(element) || contains<Read>(element) || contains<Values>(element));
  });
}

/// Whether the group's only operand is a sub-select with a LIMIT.
bool is_one_slice(const Group& group) {
  const auto is_operand = [](const Element& element) { return !is<Filter, Bind>(element); };
  if (std::ranges::count_if(group.elements, is_operand) != 1) return false;
  const Element& only = *std::ranges::find_if(group.elements, is_operand);
  if (const Query* inner = as<Query>(only)) return inner->is_sliced() || is_one_slice(inner->where);
  if (const Graph* graph = as<Graph>(only)) return is_one_slice(graph->pattern);
  return is<Group>(only) && is_one_slice(*as<Group>(only));
}

}  // namespace

// EXISTS is ignored in a group that matches nothing itself, and so are the filters in such an
// EXISTS. A row corrects that.
void give_exists_a_row(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    if (!contains<Exists>(group)) return;
    if (matches_nothing(group)) give_a_row(group, adaptation.names);
    each<Exists>(group, [&](Exists& exists) {
      if (matches_nothing(exists.pattern)) give_a_row(exists.pattern, adaptation.names);
    });
  });
}

// Under a LIMIT, a row in which nothing is bound may get the values of another. As a branch of a
// UNION, it is lost.
void mark_empty_rows(Adaptation& adaptation) {
  each<Union>(adaptation.query, [&](Union& ways) {
    for (Group& branch : ways.branches) {
      if (!contains<Element>(branch, std::not_fn(kIs<Group>)))
        branch = group_of(Bind{{integer(1)}, variable(adaptation.names.fresh("_one"))});
    }
  });
  each<Query>(adaptation.query, [&](Query& select) {
    const bool is_answer = &select == &adaptation.query && adaptation.is_fetched;
    if (select.form != Query::Form::Select || !select.is_sliced() || is_answer ||
        is_grouped(select) || !adaptation.shapes.of(select).certain().empty())
      return;
    select.projection.push_back({variable(adaptation.names.fresh("_one")), Expression{integer(1)}});
  });
}

// An OPTIONAL of just a sub-select with a LIMIT loses the rows that have no partner.
void keep_slices_optional(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    for (Element& element : group.elements) {
      Optional* optional = as<Optional>(element);
      if (optional != nullptr && is_one_slice(optional->pattern))
        give_a_row(optional->pattern, adaptation.names);
    }
  });
}

}  // namespace sparqal::emit::virtuoso
