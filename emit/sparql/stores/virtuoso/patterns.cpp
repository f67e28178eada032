// Virtuoso's departures in patterns.

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// That the two are equal, or that one is unbound. Virtuoso would fold `!BOUND(?a) || ?a = ?b` into
/// the branches of a UNION, and may crash on that.
Expression compatible(const Term& a, const Term& b) {
  return operation("=", built_in("COALESCE", a, b, integer(0)),
                   built_in("COALESCE", b, a, integer(0)));
}

Columns shared_variables(const Group& left, const Columns& right) {
  Columns shared = in_scope(left);
  std::erase_if(shared, [&](const std::string& name) { return !has(right, name); });
  return shared;
}

/// Whether the variable comes out of a sub-select that merges the rows of a UNION.
bool is_merged(const Group& group, const std::string& name) {
  return contains<Query>(group, [&](const Query& select) {
    return (select.distinct || is_grouped(select)) && has(columns_of(select), name) &&
           contains<Union>(select.where);
  });
}

/// Renames the variables that a sub-select keeps to itself, where `outer` has one of that name.
void set_apart(Group& pattern, const Names& outer, NameSupply& names) {
  each<Query>(pattern, [&](Query& select) {
    const Columns selected = columns_of(select);
    Renaming own;
    for (const std::string& name : mentioned(select)) {
      if (outer.contains(name) && !has(selected, name)) own[name] = names.fresh(name);
    }
    rename(select, own);
  });
}

/// Makes the pattern of an EXISTS compare with the row of `outside` by a filter, where it must.
void compare_in(Group& pattern, const Group& outside, const Shape& left, Adaptation& adaptation) {
  const Shape right = adaptation.shapes.of(pattern);
  std::vector<Expression> conditions;
  for (const std::string& name : shared_variables(outside, in_scope(pattern))) {
    const bool is_selected = contains<Element>(pattern, [&](const Element& element) {
      return (is<Query, Values>(element) || (is<Read>(element) && adaptation.tables_are_values)) &&
             has(in_scope(element), name);
    });
    const bool must_scan = !left[name].is(~kString) && !right[name].is(~kString) &&
                           (is_merged(outside, name) || is_merged(pattern, name));
    if (!is_selected && !must_scan) continue;

    const Term outer = variable(name);
    const Term inner = variable(adaptation.names.fresh(name));
    rename(pattern, {{name, inner.text}});
    // Compared directly, a column with one constant value would be put in for the outer variable.
    conditions.push_back(must_scan ? compatible(outer, inner)
                                   : operation("=", built_in("COALESCE", outer), inner));
  }
  if (!conditions.empty()) append(pattern, Filter{all_of(std::move(conditions))});
}

/// The variables that may get a value from the query itself, and not from a triple.
Names computed_variables(const Group& pattern, bool tables_are_values) {
  Names computed;
  const auto note = [&](const Term& target, const Expression& value) {
    if (variable_name(value) == nullptr || computed.contains(*variable_name(value)))
      computed.insert(target.text);
  };
  each<Element>(pattern, [&](const Element& element) {
    if (is<Values>(element) || (is<Read>(element) && tables_are_values))
      computed.merge(mentioned(element));
    if (const auto* bind = as<Bind>(element)) note(bind->target, bind->value);
    for (const Selection& column :
         is<Query>(element) ? as<Query>(element)->projection : std::vector<Selection>{}) {
      if (column.value) note(column.target, *column.value);
    }
  });
  return computed;
}

}  // namespace

// The row that an EXISTS tests does not reach into a sub-select or VALUES, yet may bind variables
// that the sub-select does not select. A string from DISTINCT over a UNION is not found in an
// index.
void compare_tested_rows(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    if (!contains<Exists>(group)) return;
    Group operands = group;
    std::erase_if(operands.elements, kIs<Filter>);
    const Shape shape = adaptation.shapes.of(operands);
    const Names mentioned_outside = mentioned(operands);
    for (Element& element : group.elements) {
      if (!is<Filter>(element)) continue;
      walk<Exists>(element, [&](Exists& exists) {
        set_apart(exists.pattern, mentioned_outside, adaptation.names);
        compare_in(exists.pattern, operands, shape, adaptation);
        return false;
      });
    }
  });
}

// A template's triple with a literal as its subject fails the request. It should be left out.
void skip_literal_subjects(Adaptation& adaptation) {
  Query& query = adaptation.query;
  if (query.constructed.empty() || query.is_sliced() || is_grouped(query)) return;
  const Shape shape = adaptation.shapes.of(query.where);
  std::map<std::string, Term> resources;
  for (Triple& made : query.constructed) {
    const Term subject = made.subject;
    if (!subject.is_variable() || shape[subject.text].is(kUnbound | kResource)) continue;
    if (resources.try_emplace(subject.text, variable(adaptation.names.fresh(subject.text)))
            .second) {
      query.where =
          group_of(std::move(query.where),
                   Bind{built_in("IF", built_in("isLiteral", subject), no_value(), subject),
                        resources[subject.text]});
    }
    made.subject = resources[subject.text];
  }
}

// To DISTINCT and GROUP BY, a string that is stored differs from the same one computed or in
// VALUES.
void merge_computed_strings(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& select) {
    if (!contains<Union>(select.where)) return;
    const Names computed = computed_variables(select.where, adaptation.tables_are_values);
    const Shape shape = adaptation.shapes.of(select.where);
    for (const std::string& name :
         select.distinct && !is_grouped(select) ? columns_of(select) : group_variables(select)) {
      if (!computed.contains(name) || shape[name].is(~kString)) continue;
      const Term either = variable(adaptation.names.fresh(name));
      const Expression is_text =
          operation("&&", is_string({either}), operation("=", built_in("STR", either), either));
      rename(select.where, {{name, either.text}});
      select.where =
          group_of(std::move(select.where),
                   Bind{built_in("IF", is_text, built_in("STR", either), either), variable(name)});
    }
  });
}

// Grouping turns an IRI into a string if each branch of a UNION has it as a constant.
void keep_grouped_iris(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& select) {
    if (select.group_by.empty() || !contains<Union>(select.where)) return;
    const Names computed = computed_variables(select.where, adaptation.tables_are_values);
    const Shape shape = adaptation.shapes.of(select.where);
    for (const std::string& name : group_variables(select)) {
      if (!computed.contains(name) || shape[name].is(~kIri)) continue;
      const Term key = variable(adaptation.names.fresh(name));
      const Columns columns = columns_of(select);
      rename(select, {{name, key.text}});
      for (std::size_t i = 0; i < columns.size(); ++i) {
        Selection& column = select.projection[i];
        if (copied_variable(column) != nullptr && *copied_variable(column) == key.text)
          column.value =
              built_in("IF", built_in("isIRI", key), built_in("IRI", built_in("STR", key)), key);
        column.target.text = columns[i];
      }
    }
  });
}

}  // namespace sparqal::emit::virtuoso
